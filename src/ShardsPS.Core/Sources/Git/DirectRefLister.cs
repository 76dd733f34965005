using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ShardsPS.Core.Diagnostics;
using ShardsPS.Core.Files;
using ShardsPS.Core.Platform;
using ShardsPS.Core.Sources.Cache;

namespace ShardsPS.Core.Sources.Git;

/// <summary>
/// Lists a public repository's refs with one HTTP request from this process, since starting git and its TLS is most of what an
/// update costs. It answers only where git would answer the same, and leaves every doubt and every failure to git.
/// </summary>
internal sealed class DirectRefLister(HostEnvironment host, VcsPrograms programs, CacheFolder cache, Action<WorkEvent> report, CancellationToken cancellation) : IDisposable
{
    private const int LargestAnswer = 64 << 20;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly Dictionary<string, HttpClient> _clients = [];
    private string[]? _settings;

    /// <summary>A repository for git commands that need none, so that they never read the one around the cache.</summary>
    public string EmptyRepository
    {
        get
        {
            lock (_clients)
            {
                return field ??= BareRepository.Ensure(cache.Create(Path.Join(cache.Root, "empty.git")));
            }
        }
    }

    public RefList? TryList(string address)
    {
        try
        {
            return HttpRoute.For(address, Settings(), host) is { } route ? Request(route) : null;
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException or CryptographicException or InvalidDataException || Disk.IsFailure(error))
        {
            cancellation.ThrowIfCancellationRequested();
            report(new WorkEvent.Detail(SafeText.Line($"Leaving {address} to git: {error.Message}")));
            return null;
        }
    }

    public void Dispose()
    {
        foreach (var client in _clients.Values)
        {
            client.Dispose();
        }
    }

    private RefList? Request(HttpRoute route)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{route.Url.AbsoluteUri.TrimEnd('/')}/info/refs?service=git-upload-pack");

        // Some hosts speak the smart protocol only to an agent that begins like git's.
        request.Headers.TryAddWithoutValidation("User-Agent", "git/2.0 (ShardsPS)");
        request.Headers.TryAddWithoutValidation("Pragma", "no-cache");
        using var response = ClientFor(route).Send(request, cancellation);
        if (response.StatusCode != HttpStatusCode.OK || response.Content.Headers.ContentType?.MediaType != "application/x-git-upload-pack-advertisement")
        {
            return null;
        }

        using var body = new MemoryStream();
        response.Content.ReadAsStream(cancellation).CopyTo(body);
        return RefAdvertisement.ParseHttp(body.ToArray());
    }

    private string[] Settings()
    {
        lock (_clients)
        {
            return _settings ??= programs.Run(SourceKind.Git, EmptyRepository, [$"--git-dir={EmptyRepository}", "config", "--null", "--list"]) switch
            {
                { ExitCode: 0 } result => result.Output.Split('\0', StringSplitOptions.RemoveEmptyEntries),
                var result => throw new InvalidDataException(result.Errors),
            };
        }
    }

    private HttpClient ClientFor(HttpRoute route)
    {
        lock (_clients)
        {
            var key = $"{route.Proxy} {route.AuthorityFile}";
            if (!_clients.TryGetValue(key, out var client))
            {
                var timeout = SourceOptions.StallTimeout(host);
                _clients[key] = client = new HttpClient(NewHandler(route)) { Timeout = timeout < Patience ? timeout : Patience, MaxResponseContentBufferSize = LargestAnswer };
            }

            return client;
        }
    }

    private static SocketsHttpHandler NewHandler(HttpRoute route)
    {
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            AutomaticDecompression = DecompressionMethods.GZip,
            UseCookies = false,
            UseProxy = route.Proxy is not null,
            Proxy = route.Proxy is null ? null : new WebProxy(route.Proxy),
        };
        if (route.AuthorityFile is not null)
        {
            // As with git, the file replaces the system's authorities. The host's name is checked all the same.
            var policy = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck, DisableCertificateDownloads = true };
            policy.ApplicationPolicy.Add(new Oid("1.3.6.1.5.5.7.3.1", "Server authentication"));
            policy.CustomTrustStore.ImportFromPemFile(route.AuthorityFile);
            handler.SslOptions.CertificateChainPolicy = policy;
        }

        return handler;
    }
}

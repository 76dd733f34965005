using ShardsPS.Core.Files;
using ShardsPS.Core.Platform;
using ShardsPS.Core.Sources.Cache;

namespace ShardsPS.Core.Sources.Git;

/// <summary>
/// Fetches with the <c>git</c> program, so that credentials, proxies and ssh work as the user set them up. Each fetch goes into
/// an empty repository, and only its finished pack enters the cache: a killed git leaves no lock and no half-written ref there.
/// </summary>
internal sealed class GitRemote(SourceAddress source, CacheEntry entry, VcsPrograms programs, Network network, DirectRefLister lister)
{
    private const string FetchedRef = "refs/fetched";

    private static readonly string[] Refusals = ["couldn't find remote ref", "not our ref", "unadvertised object", "no such remote ref", "cannot obtain needed", "did not send all necessary"];

    public string Address => source.Target;

    /// <summary>The cache's repository, which has objects and no refs.</summary>
    public string Objects { get; } = Path.Join(entry.Folder, "git");

    public RefList List()
    {
        if (source.Url is not null && network.Use(source, () => lister.TryList(source.Target)) is { } direct)
        {
            return direct;
        }

        var listing = "";
        network.Run(source, () =>
        {
            var result = programs.Ask(SourceKind.Git, lister.EmptyRepository, BareRepository.Arguments(lister.EmptyRepository, "ls-remote", "--", source.Target));
            listing = result.Output;
            return result;
        });
        return RefAdvertisement.Parse(listing.Split('\n'));
    }

    /// <summary>Fetches one ref, and returns the id of the object that it names, or null when there is no such ref.</summary>
    public string? FetchRef(string name, bool history)
    {
        string? id = null;
        Fetch([$"+{name}:{FetchedRef}"], history, repository =>
        {
            var file = Path.Join(repository, FetchedRef);
            id = File.Exists(file) ? File.ReadAllText(file).Trim() : null;
        });
        return id;
    }

    /// <summary>Fetches commit ids or refspecs, and tells whether the remote gave them.</summary>
    public bool Fetch(IReadOnlyList<string> wanted, bool history, Action<string>? inspect = null)
    {
        using var scratch = entry.NewScratch();
        var repository = "";
        var attempts = 0;
        ProcessResult Attempt()
        {
            repository = BareRepository.Ensure(Path.Join(scratch.Folder, $"{++attempts}"));
            string[] depth = history ? [] : ["--depth=1"];
            var result = programs.Ask(
                SourceKind.Git,
                repository,
                BareRepository.Arguments(repository, ["-c", "fetch.unpackLimit=1", "fetch", "--progress", "--no-tags", "--no-recurse-submodules", "--no-write-fetch-head",
                    "--update-shallow", .. depth, "--stdin", "--", source.Target]),
                string.Join('\n', wanted) + '\n');
            if (history || !Network.Says(result, "not support shallow"))
            {
                return result;
            }

            history = true;
            return Attempt();
        }

        if (!network.Run(source, Attempt, Refusals))
        {
            return false;
        }

        inspect?.Invoke(repository);
        Keep(Path.Join(repository, "objects"));
        return true;
    }

    // A reader finds a pack by its index, so indexes go last.
    private void Keep(string fetched)
    {
        var objects = Path.Join(BareRepository.Ensure(Objects), "objects");
        var files = Disk.FilesBelow(fetched).Where(file => Path.GetExtension(file) is "" or ".pack" or ".idx" && !file.StartsWith("info/", StringComparison.Ordinal));
        foreach (var file in files.OrderBy(file => Path.GetExtension(file) == ".idx").ToList())
        {
            var (from, to) = (Path.Join(fetched, file), Path.Join(objects, file));

            // A file is named by its content. If it is there already, it is either the same or damaged.
            if (!File.Exists(to) || !File.ReadAllBytes(to).AsSpan().SequenceEqual(File.ReadAllBytes(from)))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(to)!);
                Disk.Delete(to);
                Disk.Move(from, to);
            }
        }
    }
}

using System.Security.Cryptography;
using System.Text;
using ShardsPS.Core.Diagnostics;
using ShardsPS.Core.Files;
using ShardsPS.Core.Platform;
using ShardsPS.Core.Sources.Cache;

namespace ShardsPS.Core.Sources;

/// <summary>A store that keeps a whole clone and reads it through its own program, as hg and fossil need.</summary>
internal abstract class CloneStore(SourceAddress source, CacheEntry entry, VcsPrograms programs, Network network) : IStore
{
    private readonly Dictionary<string, string> _found = [];
    private bool _isCurrent;

    /// <summary>The clone's file or folder.</summary>
    protected string Clone { get; } = Path.Join(entry.Folder, "clone");

    /// <summary>The address in the form that both programs take on every system.</summary>
    protected string Remote { get; } = source.Url is null ? source.Identity : source.Target;

    public RefList ListRemote()
    {
        using var turn = entry.TakeTurn();
        Synchronise();
        return ReadRefs();
    }

    public string? Fetch(SourceRef reference) => ListRemote().Commits.GetValueOrDefault(reference);

    public void Fetch(IReadOnlyList<string> commits) => Synchronise();

    public void FetchHistory() => Synchronise();

    public string? Find(string commit)
    {
        if (!_found.TryGetValue(commit, out var id) && Disk.Exists(Clone) && (id = Expand(commit)) is not null)
        {
            _found[commit] = _found[id] = id;
        }

        return id;
    }

    public abstract bool Reaches(string tip, string commit);

    public byte[]? ReadManifest(string commit) => ReadTree(commit).FirstOrDefault(file => file.Path == Manifest.FileName)?.Content;

    public IReadOnlyList<TreeEntry> ReadTree(string commit)
    {
        using var scratch = entry.NewScratch();
        using var archive = Archive(commit, Path.Join(scratch.Folder, "archive"));
        return TarTree.Read(archive);
    }

    // Each file adds its kind, path, length and content, in ordinal order of path.
    public string Checksum(string commit)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var file in ReadTree(commit).OrderBy(file => file.Path, StringComparer.Ordinal))
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"{(file.Kind == EntryKind.Link ? "link" : "file")}\0{file.Path}\0{file.Content.Length}\0"));
            hash.AppendData(file.Content);
        }

        return $"sha256:{Digest.Hex(hash.GetHashAndReset())}";
    }

    public void Discard()
    {
        Disk.Delete(Clone);
        _found.Clear();
        _isCurrent = false;
    }

    public void Dispose()
    {
    }

    /// <summary>Makes a new clone at <paramref name="path"/>.</summary>
    protected abstract ProcessResult CloneTo(string path);

    protected abstract RefList ReadRefs();

    /// <summary>The whole id of a commit in the clone, or null.</summary>
    protected abstract string? Expand(string commit);

    /// <summary>Writes a commit's archive to <paramref name="path"/>, and opens it as plain tar.</summary>
    protected abstract Stream Archive(string commit, string path);

    protected ProcessResult Run(params string[] arguments) => programs.Run(source.Kind, entry.Folder, arguments);

    /// <summary>The lines that a command prints about the clone. If it fails, the clone is damaged.</summary>
    protected string[] Read(params string[] arguments) => Run(arguments) switch
    {
        { ExitCode: 0 } result => result.Output.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries),
        var result => throw new InvalidDataException(SafeText.Line(result.Errors)),
    };

    // A pull would keep what the remote has since stripped or renamed, and a killed one would leave the clone half written.
    private void Synchronise()
    {
        if (_isCurrent)
        {
            return;
        }

        using var scratch = entry.NewScratch();
        var fresh = Path.Join(scratch.Folder, "clone");
        network.Run(source, () =>
        {
            Disk.Delete(fresh);
            return CloneTo(fresh);
        });
        if (Disk.Exists(Clone))
        {
            Disk.Move(Clone, Path.Join(scratch.Folder, "old"));
        }

        Disk.Move(fresh, Clone);
        _found.Clear();
        _isCurrent = true;
    }
}

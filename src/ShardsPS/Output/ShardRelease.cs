using ShardsPS.Core.Workflows;
using ShardsPS.Hosting;

namespace ShardsPS;

/// <summary>A version that a repository holds.</summary>
public sealed class ShardRelease
{
    internal ShardRelease(Found found)
    {
        Found = found;
        Name = Shown.Line(found.Name);
        Version = ShardVersion.Of(found.Version);
        Source = Shown.Line(found.Source.Display);
        Commit = found.Commit;
        Description = Shown.Text(found.Manifest?.Description?.Trim());
        License = Shown.Line(found.Manifest?.License);
        Crystal = Shown.Line(found.Manifest?.Crystal);
    }

    /// <summary>The shard's name.</summary>
    public string Name { get; }

    /// <summary>The version.</summary>
    public ShardVersion Version { get; }

    /// <summary>Where it comes from, without credentials.</summary>
    public string Source { get; }

    /// <summary>The commit behind it. Null for a folder.</summary>
    public string? Commit { get; }

    /// <summary>The description in its manifest.</summary>
    public string? Description { get; }

    /// <summary>The licence that its manifest names.</summary>
    public string? License { get; }

    /// <summary>The compilers that it works with.</summary>
    public string? Crystal { get; }

    internal Found Found { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Name} {Version}";
}

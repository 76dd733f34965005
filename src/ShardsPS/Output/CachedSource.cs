using ShardsPS.Core.Sources.Cache;
using ShardsPS.Hosting;

namespace ShardsPS;

/// <summary>A repository in the cache.</summary>
public sealed class CachedSource
{
    internal CachedSource(CacheEntry entry)
    {
        Source = Shown.Line(entry.Source?.Display ?? "(unknown)");
        Path = entry.Folder;
        Size = entry.Size;
        LastUsed = entry.LastUsed;
    }

    /// <summary>Its address, without credentials.</summary>
    public string Source { get; }

    /// <summary>Its folder.</summary>
    public string Path { get; }

    /// <summary>The bytes that it takes.</summary>
    public long Size { get; }

    /// <summary>When a command last read it.</summary>
    public DateTime LastUsed { get; }

    /// <inheritdoc/>
    public override string ToString() => Source;
}

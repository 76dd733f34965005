namespace ShardsPS.Core.Sources;

/// <summary>What a path in a shard's tree holds.</summary>
internal enum EntryKind
{
    File,
    Executable,
    Link,
    Submodule,
}

/// <summary>
/// One path of a shard's tree, with forward slashes and not yet checked for safety. A link's content is its target.
/// <paramref name="BlobId"/> is the content's git id, where the source knows it.
/// </summary>
internal sealed record TreeEntry(string Path, EntryKind Kind, byte[] Content, string? BlobId = null);

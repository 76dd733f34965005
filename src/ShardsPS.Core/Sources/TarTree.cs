using System.Formats.Tar;
using System.Text;

namespace ShardsPS.Core.Sources;

/// <summary>Reads the archive that a version control program made of a commit.</summary>
internal static class TarTree
{
    /// <summary>The folder that the archive must hold its files in.</summary>
    public const string Prefix = "shard";

    public static List<TreeEntry> Read(Stream archive)
    {
        var entries = new List<TreeEntry>();
        using var reader = new TarReader(archive);
        while (reader.GetNextEntry() is { } entry)
        {
            var path = entry.Name.StartsWith(Prefix + "/", StringComparison.Ordinal) ? entry.Name[(Prefix.Length + 1)..] : entry.Name;
            if (entry.EntryType == TarEntryType.SymbolicLink)
            {
                entries.Add(new(path, EntryKind.Link, Encoding.UTF8.GetBytes(entry.LinkName)));
            }
            else if (entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile)
            {
                var content = new byte[entry.Length];
                entry.DataStream?.ReadExactly(content);
                entries.Add(new(path, entry.Mode.HasFlag(UnixFileMode.UserExecute) ? EntryKind.Executable : EntryKind.File, content));
            }
        }

        return entries;
    }
}

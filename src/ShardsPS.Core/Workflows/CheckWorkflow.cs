using ShardsPS.Core.Diagnostics;
using ShardsPS.Core.Files;
using ShardsPS.Core.Installation;
using ShardsPS.Core.Platform;
using ShardsPS.Core.Projects;
using ShardsPS.Core.Resolution;

namespace ShardsPS.Core.Workflows;

/// <summary>Finds where the manifest, the lock and <c>lib/</c> disagree. It changes nothing.</summary>
internal static class CheckWorkflow
{
    private static readonly Advice Install = Advice.Run("Install-Shard", "install", "to install what is locked");

    /// <summary>Every problem. A file that cannot be read is one, but a folder that is no project is an error.</summary>
    public static IReadOnlyList<Problem> Check(Session session, string folder, GroupSelection groups, bool lockOnly)
    {
        try
        {
            var workspace = Workspace.Load(session, folder);
            if (InstallWorkflow.IsProvidedFor(workspace, groups))
            {
                return [];
            }

            var roots = groups.ToLock(workspace.Project);
            var chosen = groups.ToInstall(workspace.Project);
            workspace.RequireLock(roots);
            workspace.WarnOfUnusedOverrides(workspace.Locked.Values);
            var audit = new LockAudit(workspace, roots, lockOnly ? AuditDepth.Satisfied : AuditDepth.Installed);
            return [.. audit.Problems, .. audit.MissingChecksums, .. audit.Surplus, .. lockOnly ? WrongChecksums(workspace, audit.Graph) : InLib(workspace, audit, chosen)];
        }
        catch (ShardsException error) when (error.Id is not (ErrorId.ManifestNotFound or ErrorId.GroupNotFound))
        {
            return [Problem.From(error)];
        }
    }

    private static IEnumerable<Problem> WrongChecksums(Workspace workspace, ShardGraph graph)
    {
        foreach (var shard in graph.Shards.Where(shard => shard.Entry.Checksum is not null && shard.Entry.Checksum != workspace.Installed.RecordOf(shard.Entry)?.Checksum))
        {
            if (!shard.IsPath && LockComposer.Mismatch(shard.Entry, LockComposer.ChecksumOf(workspace, shard)) is { } mismatch)
            {
                yield return Problem.From(mismatch);
            }
        }
    }

    private static IEnumerable<Problem> InLib(Workspace workspace, LockAudit audit, IReadOnlyList<Dependency> chosen)
    {
        var read = audit.Graph.Reach(chosen);
        var needed = chosen.Concat(read.SelectMany(shard => shard.Dependencies)).Select(dependency => dependency.Name).ToHashSet();
        var problems = read.Select(shard => shard.Entry).Concat(audit.Unread.Where(entry => needed.Contains(entry.Name))).SelectMany(entry => InFolder(workspace, entry)).ToList();
        if (problems.Count + audit.Problems.Count == 0 && RequireFiles.Stale(workspace.Project, audit.Graph) is [_, ..] stale)
        {
            var folder = workspace.Layout.Shorten(workspace.Layout.FolderOf(RequireFiles.FolderName));
            problems.Add(new("FileMissing", $"{folder} does not match the groups in shard.yml: {LibPlanner.ListFiles(stale)}.", Install, null, new(workspace.Layout.ManifestPath)));
        }

        return problems;
    }

    private static IEnumerable<Problem> InFolder(Workspace workspace, LockedShard entry)
    {
        var (name, layout, installed) = (entry.Name, workspace.Layout, workspace.Installed);
        if (!installed.Has(entry))
        {
            var other = installed.Lists(entry) ? null : installed.Listed.GetValueOrDefault(name);
            var found = other is null ? "it is not installed" : $"{other.Version.Display}{(other.Source.Equals(entry.Source) ? "" : $" from {other.Source}")} is installed";
            yield return new("NotInstalled", $"{name} is locked at {entry.Version.Display}, but {found}.", Install, name, entry.Position);
            yield break;
        }

        var record = installed.RecordOf(entry) ?? Adoption.TryRecord(workspace, entry, mayFetch: entry.Checksum is not null);
        if (record?.Checksum is not null && LockComposer.Mismatch(entry, record.Checksum) is { } mismatch)
        {
            yield return Problem.From(mismatch);
        }

        var check = new FolderCheck(layout.FolderOf(name), record?.Files ?? []);
        if (check.Missing.Count > 0)
        {
            yield return new("FileMissing", $"{name} lacks files in {layout.Shorten(layout.FolderOf(name))}: {LibPlanner.ListFiles(check.Missing)}.", Install, name, entry.Position);
        }

        if (record?.Executables.Select(copy => copy.Path).Where(copy => !Disk.Exists(Path.Join(layout.Bin, copy))).ToList() is [_, ..] executables)
        {
            yield return new("FileMissing", $"{name} lacks executables in {layout.Shorten(layout.Bin)}: {LibPlanner.ListFiles(executables)}.", Install, name, entry.Position);
        }

        if (check.Edited is [_, ..] edited)
        {
            yield return LibPlanner.EditProblem(layout, name, edited);
        }
    }
}

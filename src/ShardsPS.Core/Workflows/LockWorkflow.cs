using ShardsPS.Core.Files;
using ShardsPS.Core.Projects;
using ShardsPS.Core.Resolution;

namespace ShardsPS.Core.Workflows;

/// <summary>Writes the lock and installs nothing.</summary>
internal static class LockWorkflow
{
    /// <summary>The plan. Turning on <paramref name="checksums"/> for named shards records theirs anew, which is how a user accepts a moved tag.</summary>
    public static Plan Plan(Session session, string folder, UpdateRequest? upgrade, bool checksums, GroupSelection groups)
    {
        var workspace = Workspace.Load(session, Project.Load(session, folder), discardDamagedLock: upgrade is { Names: null });
        if (checksums && !workspace.Project.Manifest.Checksums)
        {
            workspace = workspace.WithManifest(ManifestEditor.EnableChecksums(workspace.Project.ManifestFile));
        }

        var resolve = upgrade is null ? ResolveOptions.KeepLock : UpdateWorkflow.Unlock(workspace, upgrade, groups);
        if (checksums && upgrade?.Names is { } names)
        {
            var accepted = ShardNames.Select(workspace, names);
            workspace = workspace.WithLock(workspace.Locked.Values.ToDictionary(entry => entry.Name, entry => accepted.Contains(entry.Name) ? entry with { Checksum = null } : entry));
        }

        return Planner.Make(workspace, resolve, new() { Groups = groups, LockOnly = true });
    }
}

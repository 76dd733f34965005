using ShardsPS.Core.Diagnostics;
using ShardsPS.Core.Installation;
using ShardsPS.Core.Projects;
using ShardsPS.Core.Resolution;

namespace ShardsPS.Core.Workflows;

/// <summary>Installs what is locked, and locks what is not.</summary>
internal static class InstallWorkflow
{
    public static Plan Plan(Session session, string folder, InstallOptions options) => Plan(Workspace.Load(session, folder), options);

    /// <summary>The install that comes before a build. It makes no lock for a project without dependencies.</summary>
    public static Plan PlanForBuild(Session session, string folder, InstallOptions options)
    {
        var workspace = Workspace.Load(session, folder);

        // An installed shard builds with what it was installed with: its development dependencies are never installed.
        var groups = workspace.Layout.BorrowsLib ? options.Groups with { WithoutDevelopment = true } : options.Groups;
        return groups.ToInstall(workspace.Project).Count == 0 ? new(workspace) : Plan(workspace, options with { Groups = groups });
    }

    /// <summary>Whether the project is part of an install around it, which has brought all that it asks for.</summary>
    public static bool IsProvidedFor(Workspace workspace, GroupSelection groups) =>
        ProjectTurn.IsInsideInstallOf(workspace.Layout, workspace.Session.Host)
        || (workspace.Layout.BorrowsLib && groups.ToInstall(workspace.Project).All(dependency => Directory.Exists(workspace.Layout.FolderOf(dependency.Name))));

    // A shard that needs more than the project around it gets a lib/ of its own in place of the link.
    private static Plan Plan(Workspace workspace, InstallOptions options)
    {
        if (IsProvidedFor(workspace, options.Groups))
        {
            workspace.Session.Report(new WorkEvent.Detail($"The project around {workspace.Project.Manifest.Name} provides its dependencies"));
            return new(workspace);
        }

        return Planner.Make(workspace, ResolveOptions.KeepLock, options);
    }
}

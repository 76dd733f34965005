using ShardsPS.Core.Diagnostics;
using ShardsPS.Core.Files;
using ShardsPS.Core.Solver;

namespace ShardsPS.Core.Resolution;

/// <summary>Chooses a project's versions, moving as little of its lock, and asking as few remotes, as it can.</summary>
internal static class Resolver
{
    public static ShardGraph Resolve(Workspace workspace, IReadOnlyList<Dependency> roots, ResolveOptions options)
    {
        if (options.KeepsLock && new LockAudit(workspace, roots, AuditDepth.Satisfied) is { Problems.Count: 0 } audit)
        {
            return audit.Graph;
        }

        return Solve(workspace, roots, options);
    }

    /// <summary>The graph exactly as it is locked, or an error that lists why it cannot be.</summary>
    public static ShardGraph RequireLocked(Workspace workspace, IReadOnlyList<Dependency> roots)
    {
        if (workspace.LockText is null)
        {
            throw workspace.MissingLock();
        }

        var audit = new LockAudit(workspace, roots, AuditDepth.Satisfied);
        if (audit.Problems.Concat(audit.MissingChecksums).ToList() is [var first, ..] problems)
        {
            RequireVersionInNewSource(workspace, first);
            throw Outdated(problems);
        }

        foreach (var problem in audit.Surplus)
        {
            workspace.Session.Warn(problem);
        }

        return audit.Graph;
    }

    public static ShardsException Outdated(IReadOnlyList<Problem> problems)
    {
        var first = problems[0];
        var summary = first.Code switch
        {
            LockAudit.SourceChanged => $"{first.Shard} source changed",
            LockAudit.NotLocked => $"can't install new dependency {first.Shard} in production",
            LockAudit.ChecksumMissing => $"{first.Shard} has no checksum",
            _ => $"{first.Shard} requirements changed".TrimStart(),
        };
        var advice = new Advice("Run Update-ShardLock, and commit the new lock.", "Please run shards update instead, or `shards lock` to move only what must move.");
        return new(ErrorId.LockOutdated, $"Outdated shard.lock ({summary}).{string.Concat(problems.Select(problem => $"\n  {problem.Message}"))}", advice)
        {
            Shard = first.Shard,
            Position = first.Position,
        };
    }

    private static void RequireVersionInNewSource(Workspace workspace, Problem problem)
    {
        if (problem is { Code: LockAudit.SourceChanged, Shard: { } name } && workspace.Locked[name] is { Source.Kind: not SourceKind.Path, IsOverridden: false } entry
            && workspace.Project.Declared(name) is { Ref: null, Source.Kind: not SourceKind.Path } declared && declared.Requirement.Matches(entry.Version))
        {
            try
            {
                _ = workspace.Session.Repositories[declared.Source].CommitOf(entry.Version) ?? throw LockAudit.VersionNotFound(entry, declared.Source);
            }
            catch (ShardsException error) when (error.Id is ErrorId.SourceUnreachable or ErrorId.NotCached)
            {
                // The changed source is reason enough.
            }
        }
    }

    // Locked shards start out held to their version. Each conflict frees those that took part in it, which then still prefer it.
    private static ShardGraph Solve(Workspace workspace, IReadOnlyList<Dependency> roots, ResolveOptions options)
    {
        var kept = workspace.Locked.Values.Where(entry => !options.UnlockAll && !options.Unlock.Contains(entry.Name)).ToDictionary(entry => entry.Name);
        var request = new SolveRequest(roots)
        {
            Preferred = kept.Values.ToDictionary(entry => entry.Name, entry => new Candidate(entry.Name, entry.Source, entry.Version)),
            Priority = options.MakeWay ? options.Unlock : new HashSet<string>(),
        };
        ListUnlockedSources(workspace, roots, kept);
        for (var held = kept.Values.Where(entry => MayHold(workspace, roots, entry)).Select(entry => entry.Name).ToHashSet(); ;)
        {
            var catalog = new ProjectCatalog(workspace, kept, held, options.Prerelease);
            catalog.Anticipate(roots);
            var result = VersionSolver.Solve(request, catalog, workspace.Session.Cancellation);
            if (result is Conflict conflict)
            {
                // Even a shard outside the proof may have another release that asks for the missing prerelease or commit.
                held = held.Overlaps(conflict.Involved) ? [.. held.Except(conflict.Involved)] : held.Count > 0 ? [] : throw conflict.Error;
                continue;
            }

            var solution = (Solution)result;
            var graph = new ShardGraph(roots, solution.Shards.ToDictionary(candidate => candidate.Name, candidate => catalog.Read(candidate)!));
            if (options.MakeWay && held.Count > 0 && options.Unlock.Any(name => CouldBeNewer(workspace, graph, catalog, name)))
            {
                held = [];
                continue;
            }

            foreach (var warning in solution.Warnings)
            {
                workspace.Session.Warn(warning);
            }

            return graph;
        }
    }

    // What the project itself has turned away from has to move, and a conflict need not prove that.
    private static bool MayHold(Workspace workspace, IReadOnlyList<Dependency> roots, LockedShard entry) =>
        (roots.FirstOrDefault(root => root.Name == entry.Name) ?? workspace.Project.Overrides.GetValueOrDefault(entry.Name)) is not { } declared
        || (declared.Source.Equals(entry.Source) && (declared.Ref is not null || declared.Requirement.Matches(entry.Version)));

    private static void ListUnlockedSources(Workspace workspace, IReadOnlyList<Dependency> roots, Dictionary<string, LockedShard> kept)
    {
        // A faulty path in the project's own files is reported as what it is, not as a conflict.
        foreach (var root in roots.Where(root => root.Source.Kind == SourceKind.Path))
        {
            workspace.Reader.ReadTip(root);
        }

        var repositories = workspace.Session.Repositories;
        foreach (var entry in roots.Count == workspace.Project.Dependencies.Count && roots.Count > 0 ? workspace.Locked.Values : [])
        {
            if (!kept.ContainsKey(entry.Name) && (workspace.Project.Declared(entry.Name)?.Source ?? entry.Source) is { Kind: not SourceKind.Path } source)
            {
                repositories.Anticipate(() => repositories[source].Refs());
            }
        }
    }

    private static bool CouldBeNewer(Workspace workspace, ShardGraph graph, ProjectCatalog catalog, string name)
    {
        if (graph.Find(name) is not { IsPath: false, Entry.Version: { Commit: null } chosen } shard)
        {
            return false;
        }

        var widest = workspace.Project.Declared(name) ?? new(name, shard.Entry.Source, Versions.VersionRequirement.Any);
        return catalog.Offers(widest).Any(offer => offer.Version.CompareTo(chosen) > 0);
    }
}

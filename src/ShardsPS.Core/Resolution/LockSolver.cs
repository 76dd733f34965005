using ShardsPS.Core.Files;
using ShardsPS.Core.Solver;
using ShardsPS.Core.Versions;

namespace ShardsPS.Core.Resolution;

/// <summary>Runs the solver with as much of the lock held still as allows a solution.</summary>
internal sealed class LockSolver(Workspace workspace, IReadOnlyList<Dependency> roots, ResolveOptions options)
{
    private readonly Dictionary<string, LockedShard> _kept =
        workspace.Locked.Values.Where(entry => !options.UnlockAll && !options.Unlock.Contains(entry.Name)).ToDictionary(entry => entry.Name);

    public ShardGraph Solve()
    {
        StartOnSources();
        var development = SkippedDevelopment.Needs(workspace, roots);
        List<Bound> bounds = [.. options.Ceilings, .. development.Select(need => new Bound(need.Name, need.Requirement))];
        var outcome = Attempt(MayHold, bounds);
        if (outcome.Graph is null && bounds.Count > 0)
        {
            outcome = Attempt(MayHold, bounds = []);
        }

        var graph = outcome.Graph ?? throw ((Conflict)outcome.Result).Error;
        if (options.MakeWay && _kept.Count > 0 && options.Unlock.Any(name => CouldBeNewer(graph, outcome.Catalog, name)))
        {
            // Others make way by moving on, never back: an old release with looser requirements is no update.
            var further = Attempt(_ => false, [.. bounds, .. graph.Shards.Select(shard => Bound.AtLeast(shard.Name, shard.Entry.Version))]);
            (outcome, graph) = further.Graph is null ? (outcome, graph) : (further, further.Graph);
        }

        foreach (var warning in ((Solution)outcome.Result).Warnings.Concat(SkippedDevelopment.Unmet(development, graph)))
        {
            workspace.Session.Warn(warning);
        }

        return graph;
    }

    // Each conflict frees the held shards that took part in it, which then still prefer their version.
    private Outcome Attempt(Func<LockedShard, bool> holds, IReadOnlyList<Bound> bounds)
    {
        var request = new SolveRequest(roots)
        {
            Preferred = _kept.Values.ToDictionary(entry => entry.Name, entry => new Candidate(entry.Name, SourceOf(entry), entry.Version)),
            Priority = options.MakeWay ? options.Unlock : new HashSet<string>(),
        };
        for (var held = _kept.Values.Where(holds).Select(entry => entry.Name).ToHashSet(); ;)
        {
            var catalog = new ProjectCatalog(workspace, _kept, held, bounds, options.Prerelease);
            catalog.Anticipate(roots);
            var result = VersionSolver.Solve(request, catalog, workspace.Session.Cancellation);
            if (result is not Conflict conflict || held.Count == 0)
            {
                var shards = (result as Solution)?.Shards.ToDictionary(candidate => candidate.Name, candidate => catalog.Read(candidate)!);
                return new(result, catalog, shards is null ? null : new(roots, shards));
            }

            // Even a shard outside the proof may have another release that asks for the missing prerelease or commit.
            held = held.Overlaps(conflict.Involved) ? [.. held.Except(conflict.Involved)] : [];
        }
    }

    // What the project itself has turned away from has to move, and a conflict need not prove that.
    private bool MayHold(LockedShard entry) =>
        (roots.FirstOrDefault(root => root.Name == entry.Name) ?? workspace.Project.Overrides.GetValueOrDefault(entry.Name)) is not { } declared
        || (declared.Source.Equals(entry.Source) && (declared.Ref is not null || declared.Requirement.Matches(entry.Version)));

    // After a change of source, the same version from the new one is the nearest thing to the lock.
    private SourceAddress SourceOf(LockedShard entry) => workspace.Project.Declared(entry.Name)?.Source ?? entry.Source;

    private void StartOnSources()
    {
        // A faulty path in the project's own files is reported as what it is, not as a conflict.
        foreach (var root in roots.Where(root => root.Source.Kind == SourceKind.Path))
        {
            workspace.Reader.ReadTip(root);
        }

        var repositories = workspace.Session.Repositories;
        foreach (var entry in roots.Count == workspace.Project.Dependencies.Count && roots.Count > 0 ? workspace.Locked.Values : [])
        {
            if (!_kept.ContainsKey(entry.Name) && SourceOf(entry) is { Kind: not SourceKind.Path } source)
            {
                repositories.Anticipate(() => repositories[source].Refs());
            }
        }
    }

    private bool CouldBeNewer(ShardGraph graph, ProjectCatalog catalog, string name) =>
        graph.Find(name) is { IsPath: false, Entry: { Version.Commit: null } chosen }
        && catalog.Offers(workspace.Project.Declared(name) ?? new(name, chosen.Source, VersionRequirement.Any)).Any(offer => offer.Version.CompareTo(chosen.Version) > 0);

    private sealed record Outcome(SolveResult Result, ProjectCatalog Catalog, ShardGraph? Graph);
}

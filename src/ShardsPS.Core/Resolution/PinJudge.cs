using ShardsPS.Core.Diagnostics;
using ShardsPS.Core.Files;
using ShardsPS.Core.Projects;
using ShardsPS.Core.Sources;
using ShardsPS.Core.Versions;

namespace ShardsPS.Core.Resolution;

/// <summary>
/// Decides whether a locked version still satisfies a dependency. The lock does not say which branch or tag led to a commit,
/// so <c>.shards/pins</c> remembers that, and the remote is asked only about a ref that it does not list.
/// </summary>
internal sealed class PinJudge(Session session, ProjectLayout layout)
{
    private const string Header = "ShardsPS pins, format 1";

    public string FilePath => Path.Join(layout.State, "pins");

    private string[] Remembered => field ??= File.Exists(FilePath) && File.ReadAllLines(FilePath) is [Header, .. var lines] ? lines : [];

    /// <summary>Whether a ref is a commit id, which needs no repository to be checked.</summary>
    public static bool NamesCommit(SourceRef reference) => reference.Kind == RefKind.Commit && VersionNumber.IsCommitId(reference.Name.ToLowerInvariant());

    /// <summary>Whether the version satisfies the dependency, whose source it is taken to have.</summary>
    /// <param name="dependency">What is asked for.</param>
    /// <param name="version">The locked version.</param>
    /// <param name="isSettled">Whether the dependency stands in a locked release's manifest, which cannot have changed.</param>
    public bool Accepts(Dependency dependency, VersionNumber version, bool isSettled = false)
    {
        if (dependency.Ref is not { } reference)
        {
            return dependency.Requirement.Matches(version);
        }

        if (version.Commit is not { } commit)
        {
            return reference == RefList.TagOf(version);
        }

        if (NamesCommit(reference))
        {
            return commit.StartsWith(reference.Name, StringComparison.OrdinalIgnoreCase) || reference.Name.StartsWith(commit, StringComparison.OrdinalIgnoreCase);
        }

        var prefix = Prefix(dependency.Name, version);
        var isNewRef = Array.Exists(Remembered, line => line.StartsWith(prefix, StringComparison.Ordinal));
        if (isNewRef ? Remembered.Contains(prefix + dependency.Constraint) : isSettled)
        {
            return true;
        }

        var repository = session.Repositories[dependency.Source];
        return isNewRef ? repository.Holds(reference, commit) == true : AcceptsUnseen(repository, reference, commit);
    }

    /// <summary>The new text of the file for a graph that was just accepted, or null when it is right as it is.</summary>
    public string? Revise(ShardGraph graph, IReadOnlyList<LockedShard> locked)
    {
        var lines = new List<string>();
        foreach (var shard in locked.Where(shard => shard.Version.Commit is not null))
        {
            var prefix = Prefix(shard.Name, shard.Version);
            lines.AddRange(graph.Find(shard.Name) is null
                ? Remembered.Where(line => line.StartsWith(prefix, StringComparison.Ordinal))
                : graph.EdgesTo(shard.Name).Select(edge => prefix + edge.Dependency.Constraint).Distinct());
        }

        return lines.ToHashSet().SetEquals(Remembered) ? null : string.Join('\n', [Header, .. lines, ""]);
    }

    private static string Prefix(string name, VersionNumber version) => $"{name}\t{version}\t";

    // A new clone cannot tell an edited manifest from a remote that was rewritten. Only the first may move the lock, so the
    // commit is given up only when another ref accounts for it.
    private static bool AcceptsUnseen(Repository repository, SourceRef reference, string commit)
    {
        try
        {
            return repository.Holds(reference, commit) != false
                || !(reference.Kind == RefKind.Tag ? repository.Refs().Commits.Values.Contains(commit) : repository.IsOnAnyBranch(commit));
        }
        catch (ShardsException error) when (error.Id is ErrorId.NotCached or ErrorId.SourceUnreachable)
        {
            return true;
        }
    }
}

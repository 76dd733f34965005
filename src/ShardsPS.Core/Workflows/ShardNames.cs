using System.IO.Enumeration;
using ShardsPS.Core.Diagnostics;
using ShardsPS.Core.Files;
using ShardsPS.Core.Resolution;

namespace ShardsPS.Core.Workflows;

/// <summary>Finds the shards that a user means by some names, which may hold <c>*</c> and <c>?</c>.</summary>
internal static class ShardNames
{
    public static bool IsPattern(string name) => name.AsSpan().IndexOfAny('*', '?') >= 0;

    public static bool Matches(string pattern, string name) => FileSystemName.MatchesSimpleExpression(pattern, name);

    /// <summary>The declared or locked shards that match. As elsewhere in PowerShell, only a plain name must match something.</summary>
    public static HashSet<string> Select(Workspace workspace, IEnumerable<string> patterns)
    {
        var known = workspace.Project.Dependencies.Select(dependency => dependency.Name).Union(workspace.Locked.Keys).ToList();
        var names = new HashSet<string>();
        foreach (var pattern in patterns)
        {
            var matches = known.Contains(pattern) ? [pattern] : known.FindAll(name => Matches(pattern, name));
            if (matches.Count == 0 && !IsPattern(pattern))
            {
                var advice = Spelling.Closest(pattern, known) is { } guess ? new($"Did you mean '{guess}'?") : Advice.Run("Get-Shard", "list", "to see its shards");
                throw new ShardsException(ErrorId.ShardNotFound, $"{workspace.Project.Manifest.Name} has no shard named '{pattern}'.", advice) { Shard = pattern };
            }

            names.UnionWith(matches);
        }

        return names;
    }
}

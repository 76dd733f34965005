using ShardsPS.Core.Diagnostics;
using ShardsPS.Core.Solver.Model;
using ShardsPS.Core.Solver.PubGrub;

namespace ShardsPS.Core.Solver.Explanations;

/// <summary>Warns of the releases that every dependency would accept, but that a fault or a cycle ruled out.</summary>
internal static class PassedOver
{
    public static List<Problem> Warnings(Selection selection, PartialSolution solution)
    {
        var warnings = new List<Problem>();
        foreach (var chosen in selection.Chosen)
        {
            var broken = new List<(Release Release, string Reason)>();
            var circular = new List<(Release Release, string Reason)>();
            foreach (var group in selection.BetterThan(chosen).Where(release => release.IsRead).GroupBy(release => Exclusion(release, solution)))
            {
                var facts = group.Key.Cause is null ? [] : Proof.FactsOf(group.Key, solution);

                // A flaw among other chosen shards has a warning of its own, if it held one of them back.
                bool IsUnchosen(Package package) => selection.ChoiceOf(package) is null;
                var fault = facts.OfType<Broken>().FirstOrDefault(fact => IsUnchosen(fact.Release.Package));
                var cycle = facts.OfType<Circular>().FirstOrDefault(fact =>
                    fact.Members.Any(member => member.Package == chosen.Package) || fact.Members.All(member => IsUnchosen(member.Package)));
                foreach (var release in group)
                {
                    if (release.Fault is not null)
                    {
                        broken.Add((release, release.Fault));
                    }
                    else if (cycle is not null)
                    {
                        circular.Add((release, Wording.Cycle(cycle)));
                    }
                    else if (fault is not null)
                    {
                        broken.Add((release, $"{fault.Release.Candidate} would be needed, and cannot be used. {fault.Fault}"));
                    }
                }
            }

            warnings.AddRange(Warning("BrokenRelease", chosen, broken));
            warnings.AddRange(Warning("CircularRelease", chosen, circular));
        }

        return warnings;
    }

    private static Assignment Exclusion(Release release, PartialSolution solution) =>
        solution.Satisfier(new Term(release.Package, ReleaseSet.Of(release).Complement()));

    private static Problem[] Warning(string code, Release chosen, List<(Release Release, string Reason)> skipped)
    {
        if (skipped.Count == 0)
        {
            return [];
        }

        var releases = Wording.Releases(chosen.Package, ReleaseSet.Of(skipped.ConvertAll(entry => entry.Release)));
        return [new(code, SafeText.Clean($"Using {chosen.Candidate} instead of {releases}. {skipped[0].Reason}"), Shard: chosen.Package.Name)];
    }
}

namespace ShardsPS.Core.Solver.PubGrub;

/// <summary>Traces a conflict back to its root cause.</summary>
internal sealed class ConflictAnalysis(PartialSolution solution)
{
    private readonly List<(Term Term, Assignment Satisfier)> _terms = [];

    /// <summary>
    /// Replaces the latest term by its cause until only one is left from the latest decision. Returns the result, and the level
    /// at which it rules that term out. A conflict that needs no decision ends with no terms at all.
    /// </summary>
    public (Incompatibility Lesson, int Level) Learn(Incompatibility conflict)
    {
        List<Incompatibility> causes = [conflict];
        _terms.Clear();
        Array.ForEach(conflict.Terms, Conjoin);
        var level = 0;
        while (_terms.Count > 0)
        {
            var (term, satisfier) = TakeLatest(out level);
            if (level < satisfier.Level)
            {
                _terms.Add((term, satisfier));
                break;
            }

            causes.Add(satisfier.Cause!);
            foreach (var other in satisfier.Cause!.Terms)
            {
                Conjoin(other.Package == term.Package ? term with { Set = term.Set.Union(other.Set) } : other);
            }
        }

        return (causes.Count == 1 ? conflict : new Derived([.. _terms.Select(entry => entry.Term)], causes), level);
    }

    private (Term Term, Assignment Satisfier) TakeLatest(out int levelOfRest)
    {
        var latest = 0;
        levelOfRest = 0;
        for (var i = 1; i < _terms.Count; i++)
        {
            var earlier = i;
            if (_terms[i].Satisfier.Position > _terms[latest].Satisfier.Position)
            {
                (earlier, latest) = (latest, i);
            }

            levelOfRest = Math.Max(levelOfRest, _terms[earlier].Satisfier.Level);
        }

        var entry = _terms[latest];
        _terms.RemoveAt(latest);
        return entry;
    }

    private void Conjoin(Term term)
    {
        for (var i = 0; i < _terms.Count; i++)
        {
            if (_terms[i].Term.Package == term.Package)
            {
                var both = term with { Set = term.Set.Intersect(_terms[i].Term.Set) };
                _terms[i] = (both, solution.Satisfier(both));
                return;
            }
        }

        if (!term.Set.IsAll)
        {
            _terms.Add((term, solution.Satisfier(term)));
        }
    }
}

namespace ShardsPS.Benchmarks;

/// <summary>One measurement beside its target.</summary>
internal sealed record Result(string Subject, string Measured, string Target, bool IsMet)
{
    public static double Median(IReadOnlyCollection<double> values) => values.Order().ElementAt(values.Count / 2);
}

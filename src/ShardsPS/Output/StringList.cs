using System.Collections.ObjectModel;
using ShardsPS.Hosting;

namespace ShardsPS;

/// <summary>A list of strings that prints joined, so that it reads well in a table or a CSV cell.</summary>
public sealed class StringList : ReadOnlyCollection<string>
{
    private readonly string _separator;

    internal StringList(IEnumerable<string> items, string separator = ", ")
        : base([.. items.Select(item => Shown.Line(item))]) => _separator = separator;

    /// <inheritdoc/>
    public override string ToString() => string.Join(_separator, this);
}

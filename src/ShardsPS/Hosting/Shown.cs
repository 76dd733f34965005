using System.Diagnostics.CodeAnalysis;
using ShardsPS.Core.Diagnostics;
using ShardsPS.Core.Reports;

namespace ShardsPS.Hosting;

/// <summary>The gate that all text from a dependency passes on its way to a stream or a property, since any of those may be printed.</summary>
internal static class Shown
{
    [return: NotNullIfNotNull(nameof(text))]
    public static string? Text(string? text) => text is null ? null : BuildAgent.Defuse(SafeText.Clean(text));

    [return: NotNullIfNotNull(nameof(text))]
    public static string? Line(string? text) => text is null ? null : BuildAgent.Defuse(SafeText.Line(text));
}

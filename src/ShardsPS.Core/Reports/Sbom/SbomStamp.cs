using System.Globalization;

namespace ShardsPS.Core.Reports;

/// <summary>What tells one bill of materials from another of the same project: when it was made, its id, and by what.</summary>
internal sealed record SbomStamp(DateTimeOffset Time, Guid Id, string ToolVersion)
{
    public const string ToolName = "ShardsPS";

    /// <summary>In UTC and whole seconds, the only form that SPDX takes.</summary>
    public string Timestamp => Time.UtcDateTime.ToString("s", CultureInfo.InvariantCulture) + "Z";

    public string Urn => $"urn:uuid:{Id}";
}

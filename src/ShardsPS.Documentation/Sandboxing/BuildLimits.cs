namespace ShardsPS.Documentation.Sandboxing;

/// <summary>What one build may use, with all its scripts and macros together.</summary>
internal sealed record BuildLimits
{
    public const int DefaultSeconds = 300;

    public TimeSpan Time { get; init; } = TimeSpan.FromSeconds(DefaultSeconds);

    public long MemoryBytes { get; init; } = 4L << 30;

    public int Processes { get; init; } = 256;

    public long DiskBytes { get; init; } = 2L << 30;

    public int LogCharacters { get; init; } = 4 << 20;
}

using ShardsPS.Core.Projects;

namespace ShardsPS.Core.Installation;

/// <summary>What every command that installs can be told.</summary>
internal sealed record InstallOptions
{
    public GroupSelection Groups { get; init; } = GroupSelection.All;

    /// <summary>Fail rather than change the lock.</summary>
    public bool Frozen { get; init; }

    public bool SkipPostinstall { get; init; }

    public bool SkipExecutables { get; init; }

    /// <summary>Restore edited files too, and remove added ones.</summary>
    public bool Force { get; init; }

    /// <summary>Change the manifest and the lock, and leave <c>lib/</c> alone.</summary>
    public bool LockOnly { get; init; }
}

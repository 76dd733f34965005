using ShardsPS.Core.Versions;

namespace ShardsPS.Core.Resolution;

/// <summary>A limit on the releases that a shard may move to. Unlike a dependency, it does not bring the shard in.</summary>
internal sealed record Bound(string Name, VersionRequirement Requirement)
{
    public static Bound AtLeast(string name, VersionNumber version) => new(name, new($">= {version.Number}"));

    public static Bound AtMost(string name, VersionNumber version) => new(name, new($"<= {version.Number}"));
}

using ShardsPS.Core.Workflows;

namespace ShardsPS.Commands;

/// <summary>Reads <c>shard.yml</c>.</summary>
[Cmdlet(VerbsCommon.Get, "ShardManifest", DefaultParameterSetName = PathSet)]
[OutputType(typeof(ShardManifest))]
public sealed class GetShardManifestCommand : ProjectCmdlet
{
    /// <inheritdoc/>
    [Parameter(ParameterSetName = PathSet, Position = 0)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    public override string[]? Path { get; set; }

    private protected override void Process(string folder) => WriteObject(new ShardManifest(Read(folder, session => ManifestWorkflow.Read(session, folder)), folder));
}

using ShardsPS.Completion;
using ShardsPS.Core.Projects;
using ShardsPS.Core.Workflows;

namespace ShardsPS.Commands;

/// <summary>Shows every way in which a project comes to depend on a shard.</summary>
/// <remarks>Each way gives one object, with the shards that it goes through and what the last of them asks for.</remarks>
/// <example><code>Trace-Shard radix</code> Shows why radix is in the project.</example>
[Cmdlet(VerbsDiagnostic.Trace, "Shard", DefaultParameterSetName = PathSet)]
[OutputType(typeof(ShardChain))]
public sealed class TraceShardCommand : NetworkCmdlet
{
    /// <summary>The shards to trace.</summary>
    [Parameter(Position = 0, Mandatory = true)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ShardNameCompleter))]
    public string[]? Name { get; set; }

    private protected override void Process(string folder) =>
        WriteObjects(Read(folder, session => ListWorkflow.ForLock(session, folder, GroupSelection.All).Chains(Name!)).Select(chain => new ShardChain(chain, folder)));
}

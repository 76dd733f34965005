using ShardsPS.Core.Workflows;

namespace ShardsPS.Commands;

/// <summary>Gets the changes from an earlier lock to the present one.</summary>
[Cmdlet(VerbsData.Compare, "ShardLock", DefaultParameterSetName = PathSet)]
[OutputType(typeof(ShardChange))]
public sealed class CompareShardLockCommand : ProjectCmdlet
{
    /// <summary>The earlier lock: a file, or a git revision. The default is <c>HEAD</c>.</summary>
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public string Reference { get; set; } = "HEAD";

    private protected override void Process(string folder) =>
        WriteObjects(Read(folder, session => CompareWorkflow.Compare(session, folder, Reference)).Select(change => new ShardChange(change, folder)));
}

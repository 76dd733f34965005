namespace ShardsPS.Hosting;

/// <summary>
/// Lets a shard object bind as one after <c>Select-Object</c> or a job has changed its type. Otherwise only its
/// <c>ProjectPath</c> would bind, and the command would be about the whole project.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ShardReferenceAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        inputData is PSObject { BaseObject: PSCustomObject } copy
        && copy.TypeNames.Any(type => type.EndsWith($".{typeof(Shard).FullName}", StringComparison.Ordinal) || type.EndsWith($".{typeof(OutdatedShard).FullName}", StringComparison.Ordinal))
        && copy.Properties["Name"]?.Value is string name && copy.Properties["ProjectPath"]?.Value is string project
            ? new Copy(name, project)
            : inputData;

    private sealed record Copy(string Name, string ProjectPath) : IShardReference;
}

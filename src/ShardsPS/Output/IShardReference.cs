namespace ShardsPS;

/// <summary>An object that stands for one shard of one project, and so can be piped into <c>Update-Shard</c>, <c>Remove-Shard</c> and their like.</summary>
public interface IShardReference
{
    /// <summary>The shard's name.</summary>
    string Name { get; }

    /// <summary>The project's folder.</summary>
    string ProjectPath { get; }
}

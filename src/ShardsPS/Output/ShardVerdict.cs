using ShardsPS.Core.Diagnostics;

namespace ShardsPS;

/// <summary>The result of checking one project.</summary>
public sealed class ShardVerdict
{
    internal ShardVerdict(IReadOnlyList<Problem> problems, string projectPath)
    {
        IsValid = problems.Count == 0;
        Problems = problems.Select(problem => new ShardProblem(problem, projectPath)).ToArray();
        ProjectPath = projectPath;
    }

    /// <summary>Whether there are no problems.</summary>
    public bool IsValid { get; }

    /// <summary>What is wrong.</summary>
    public IReadOnlyList<ShardProblem> Problems { get; }

    /// <summary>The project's folder.</summary>
    public string ProjectPath { get; }
}

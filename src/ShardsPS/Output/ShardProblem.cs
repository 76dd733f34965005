using ShardsPS.Core.Diagnostics;
using ShardsPS.Hosting;

namespace ShardsPS;

/// <summary>One thing that is wrong with a project.</summary>
public sealed class ShardProblem
{
    internal ShardProblem(Problem problem, string projectPath)
    {
        Code = problem.Code;
        Name = Shown.Line(problem.Shard);
        Message = Shown.Text(problem.Message);
        File = Shown.Text(problem.Position?.File);
        Line = problem.Position?.Line;
        Fix = Shown.Text(problem.Fix?.ForCmdlets);
        ProjectPath = projectPath;
    }

    /// <summary>A stable word for the kind of problem, such as NotLocked.</summary>
    public string Code { get; }

    /// <summary>The shard that it is about, if any.</summary>
    public string? Name { get; }

    /// <summary>What is wrong.</summary>
    public string Message { get; }

    /// <summary>The file that it is in.</summary>
    public string? File { get; }

    /// <summary>The line in that file.</summary>
    public int? Line { get; }

    /// <summary>What to do about it.</summary>
    public string? Fix { get; }

    /// <summary>The project's folder.</summary>
    public string ProjectPath { get; }

    /// <inheritdoc/>
    public override string ToString() => Message;
}

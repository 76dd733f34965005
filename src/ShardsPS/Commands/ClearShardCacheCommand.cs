using ShardsPS.Core.Workflows;
using ShardsPS.Hosting;

namespace ShardsPS.Commands;

/// <summary>Deletes repositories from the cache. They are fetched again when needed.</summary>
[Cmdlet(VerbsCommon.Clear, "ShardCache", SupportsShouldProcess = true)]
[OutputType(typeof(CachedSource))]
public sealed class ClearShardCacheCommand : ShardCmdlet
{
    private readonly HashSet<string> _piped = [];

    /// <summary>Addresses, or patterns such as <c>*kemal*</c>. The default is every source.</summary>
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    public string[]? Source { get; set; }

    /// <summary>Entries from <c>Get-ShardCache</c>.</summary>
    [Parameter(ValueFromPipeline = true)]
    [ValidateNotNull]
    public CachedSource[]? InputObject { get; set; }

    /// <summary>Deletes only what has gone unused for this long. A plain number counts days.</summary>
    [Parameter]
    [Days]
    public TimeSpan? OlderThan { get; set; }

    /// <inheritdoc/>
    protected override void ProcessRecord() => _piped.UnionWith(InputObject?.Select(entry => entry.Path) ?? []);

    private protected override void Execute() => Attempt("cache", () =>
    {
        // An empty pipeline clears nothing.
        var takesAll = !MyInvocation.ExpectingInput && InputObject is null;
        foreach (var entry in Run(session => CacheWorkflow.Select(session, Source, OlderThan)).Where(entry => takesAll || _piped.Contains(entry.Folder)))
        {
            var cached = new CachedSource(entry);
            if (ShouldProcess(cached.Source, "delete from the cache") ? Attempt(cached.Source, () => Run(_ => entry.Delete())) : Preferences.IsWhatIf(this))
            {
                WriteObject(cached);
            }
        }
    });
}

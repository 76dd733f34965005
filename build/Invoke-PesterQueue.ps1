# One of the processes that share the Pester files. It runs each file that no other has taken, and leaves its counts in the queue's folder.
param([Parameter(Mandatory)] [string] $Queue)

$plan = Get-Content -LiteralPath "$Queue/plan.json" | ConvertFrom-Json
Import-Module $plan.Pester -ErrorAction Stop

foreach ($file in $plan.Files) {
    $name = Split-Path $file -Leaf
    # Only one process can create the file, and that one has the tests.
    try { [IO.File]::Open("$Queue/$name.json", 'CreateNew').Dispose() } catch [IO.IOException] { continue }

    $run = Invoke-Pester -Configuration @{
        Run        = @{ Container = New-PesterContainer -Path $file; PassThru = $true }
        Filter     = @{ ExcludeTag = [string[]]$plan.ExcludeTag }
        Output     = @{ Verbosity = 'None' }
        TestResult = @{ Enabled = $true; OutputFormat = 'JUnitXml'; OutputPath = Join-Path $plan.Results ($name -replace '\.Tests\.ps1$', '.xml') }
    }

    # A file that does not load, or a failed AfterAll, fails no test of its own.
    $failures = @($run.FailedContainers) + @($run.FailedBlocks) + @($run.Failed)
    $count = @{
        Passed  = $run.PassedCount
        Failed  = [Math]::Max($run.FailedCount, $failures -or -not $run.TotalCount ? 1 : 0)
        Skipped = $run.SkippedCount + $run.NotRunCount + $run.InconclusiveCount
    }
    $count | ConvertTo-Json | Set-Content -LiteralPath "$Queue/$name.json"

    # One write for each file, so that the processes' reports do not mix.
    @(
        '{0,-4} {1,-32} {2,4} of {3,-4} {4,5:n1} s' -f ($count.Failed ? 'FAIL' : 'ok'), $name, $count.Passed, $run.TotalCount, $run.Duration.TotalSeconds
        foreach ($failure in $failures | Where-Object ErrorRecord) {
            "  $($failure.ExpandedPath ?? $name)"
            $failure.ErrorRecord | ForEach-Object { "$_`n$($_.DisplayStackTrace ?? $_.ScriptStackTrace)" -replace '(?m)^', '    ' }
        }
    ) -join "`n"
}

# Runs the xunit and Pester tests. Each runner prints as it goes, and returns counts named Passed, Failed and Skipped.
$ErrorActionPreference = 'Stop'

$script:Checkout = Split-Path $PSScriptRoot
$script:Results = Join-Path $Checkout artifacts test-results

# The programs that a test with each tag needs.
$script:Needs = [ordered]@{ Crystal = 'crystal'; Hg = 'hg'; Fossil = 'fossil'; Sandbox = 'bwrap'; Browser = 'chromium'; Node = 'node', 'npm'; Unix = 'make' }

# The slowest files start first, so that both processes end together. Size tells which those are, except for these.
$script:ShortButSlow = 'Hosting.Tests.ps1', 'Package.Tests.ps1'

# The tags whose tests cannot run on this machine, with a warning for each.
function Get-MissingTag {
    foreach ($tag in $Needs.Keys) {
        $absent = $Needs[$tag] | Where-Object { -not (Get-Command $_ -CommandType Application -ErrorAction Ignore) }
        $reason = $IsWindows -and $tag -eq 'Unix' ? 'This is Windows' : $absent ? "Not on the PATH: $($absent -join ', ')" : $null
        if ($reason) {
            Write-Warning "$reason. Tests tagged $tag are skipped."
            $tag
        }
    }
}

function Invoke-UnitTest([string[]] $MissingTag) {
    $command = 'test', "$Checkout/tests/ShardsPS.Tests", '--configuration', 'Release', '--verbosity', 'quiet', '-p:RunAnalyzers=false'
    # The report tests have each format's own library read what was written, and those libraries are Node's.
    $needNode = 'ShardsPS.Tests.Reports.'
    $filter = 'Node' -in $MissingTag ? '--filter', "FullyQualifiedName!~$needNode" : @()

    dotnet @command @filter --logger 'console;verbosity=minimal' --logger 'trx;LogFileName=xunit.trx' --results-directory $Results | Out-Host
    $broken = $LASTEXITCODE ? 1 : 0
    if (-not (Test-Path -LiteralPath "$Results/xunit.trx")) { return @{ Failed = 1 } }

    $counters = ([xml](Get-Content -LiteralPath "$Results/xunit.trx" -Raw)).TestRun.ResultSummary.Counters
    $leftOut = $filter ? @(dotnet @command --no-build --list-tests | Where-Object { $_.Trim().StartsWith($needNode) }).Count : 0
    @{ Passed = [int]$counters.passed; Failed = [Math]::Max([int]$counters.failed, $broken); Skipped = $counters.total - $counters.executed + $leftOut }
}

function Invoke-WorkflowTest([string] $Pester, [string[]] $MissingTag) {
    $queue = [IO.Directory]::CreateDirectory("$Results/queue").FullName
    $files = Get-ChildItem -LiteralPath "$Checkout/tests" -Directory | Where-Object Name -NE node_modules |
        Get-ChildItem -Filter *.Tests.ps1 -Recurse | Sort-Object { $_.Name -in $ShortButSlow }, Length -Descending
    @{ Pester = "$Pester/Pester.psd1"; Files = @($files.FullName); ExcludeTag = @($MissingTag | Where-Object { $_ }); Results = $Results } |
        ConvertTo-Json | Set-Content -LiteralPath "$queue/plan.json"

    $program, $first = $env:PWSH_COMMAND -split "`n"
    $worker = Join-Path $PSScriptRoot Invoke-PesterQueue.ps1
    1, 2 | ForEach-Object -Parallel { & $using:program @($using:first) -NoProfile -NonInteractive -File $using:worker $using:queue 2>&1 | ForEach-Object ToString } | Out-Host

    $total = @{ Passed = 0; Failed = 0; Skipped = 0 }
    foreach ($file in $files) {
        $count = Get-Content -LiteralPath "$queue/$($file.Name).json" -ErrorAction Ignore | ConvertFrom-Json -AsHashtable
        if (-not $count) {
            Write-Warning "$($file.Name) gave no result: its process ended early."
            $count = @{ Failed = 1 }
        }
        $count.Keys | ForEach-Object { $total[$_] += $count[$_] }
    }
    Remove-Item -LiteralPath $queue -Recurse -ProgressAction SilentlyContinue
    $total
}

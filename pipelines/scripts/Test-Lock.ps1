# Shows the lock's changes as the run's summary, then fails if the lock does not fit shard.yml.
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/Agent.psm1", "$PSScriptRoot/../../ShardsPS.psd1"

# A first commit has nothing to be compared with, and a broken lock is for the check to report.
$changes = Compare-ShardLock $env:SHARDSPS_REFERENCE -Path $env:SHARDSPS_PATH -ErrorAction SilentlyContinue -ErrorVariable failures
$failures | ForEach-Object { Write-Warning "$_" }
$summary = @(
    $changes | ConvertTo-ShardMarkdown
    if ($failures) { "A lock could not be compared with the earlier one. The step's log says why." }
    elseif (-not $changes) { 'No shard changed.' }
)
Publish-Summary Shards ($summary -join "`n`n")

Use-AccessToken { Test-ShardLock -Path $env:SHARDSPS_PATH -LockOnly }

# Gives the job's later steps the shards command and a cache folder, and tells setup.yml whether the module must be built.
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/Agent.psm1"

$module = Split-Path (Split-Path $PSScriptRoot)
$isBuilt = Test-Path -LiteralPath "$module/assemblies/ShardsPS.dll"
Send-AgentCommand 'task.setvariable variable=SHARDSPS_IS_BUILT' "$isBuilt".ToLowerInvariant()
if (-not $isBuilt) {
    Send-AgentCommand 'task.setvariable variable=SHARDSPS_COMMIT' (Invoke-Git -Arguments '-C', $module, rev-parse, HEAD)
}

# Cache@2 fails at the end of the job if its folder does not exist.
$cache = [IO.Directory]::CreateDirectory($env:SHARDS_CACHE_PATH ? $env:SHARDS_CACHE_PATH : (Join-Path $env:PIPELINE_WORKSPACE shards-cache))
Send-AgentCommand 'task.setvariable variable=SHARDS_CACHE_PATH' $cache.FullName

# A repository that was made from the package has no run bits.
if (-not $IsWindows) {
    [IO.File]::SetUnixFileMode("$module/bin/shards", [Convert]::ToInt32('755', 8))
}
Send-AgentCommand task.prependpath (Join-Path $module bin)

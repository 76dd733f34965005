# Runs the postinstalls that Receive-Shards.ps1 skipped, and copies the executables. This step has no token.
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../../ShardsPS.psd1"

Install-Shard -Path $env:SHARDSPS_PATH -Frozen -WithoutDevelopment:($env:SHARDSPS_WITHOUT_DEVELOPMENT -eq 'true')

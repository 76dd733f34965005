# Names the pipeline's cache after the projects' locks. Cache@2 could hash them itself, but it fails when there is none.
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/Agent.psm1"

$files = Get-Item "$env:SHARDSPS_PATH/shard.lock", "$env:SHARDSPS_PATH/shard.yml" -ErrorAction Ignore
$hashes = $files | Sort-Object FullName | Get-FileHash | ForEach-Object Hash
$key = [Security.Cryptography.SHA256]::HashData([Text.Encoding]::ASCII.GetBytes("$hashes"))
Send-AgentCommand 'task.setvariable variable=SHARDSPS_CACHE_KEY' ([Convert]::ToHexString($key))

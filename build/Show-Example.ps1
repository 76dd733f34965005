# Runs the module's main job on the example project.
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../ShardsPS.psd1"
Set-Location -LiteralPath "$PSScriptRoot/../examples/greeter/app"

'PS examples/greeter/app> Install-Shard'
(Install-Shard) ?? "`nNo output: lib/ already matches shard.lock.`n" | Out-Host
'PS examples/greeter/app> Get-Shard -Tree'
Get-Shard -Tree | Out-Host

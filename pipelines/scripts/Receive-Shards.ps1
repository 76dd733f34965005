# Puts the shards in lib/ with the job's token, and runs none of their code.
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/Agent.psm1", "$PSScriptRoot/../../ShardsPS.psd1"

Use-AccessToken {
    Install-Shard -Path $env:SHARDSPS_PATH -SkipPostinstall -SkipExecutables `
        -Frozen:($env:SHARDSPS_FROZEN -eq 'true') -WithoutDevelopment:($env:SHARDSPS_WITHOUT_DEVELOPMENT -eq 'true')
}

# What the templates' scripts need from an Azure Pipelines agent: its commands, and git with the job's token.
$ErrorActionPreference = 'Stop'

# Gives the agent a logging command, as in: Send-AgentCommand 'task.setvariable variable=NAME' $value
function Send-AgentCommand([string] $Command, [string] $Data) {
    Write-Host "##vso[$Command]$($Data.Replace('%', '%AZP25').Replace("`r", '%0D').Replace("`n", '%0A'))"
}

# Shows Markdown on the run's page, under the title.
function Publish-Summary([string] $Title, [string] $Markdown) {
    # The agent uploads the file later, and titles it by its name, so each gets a folder of its own.
    $file = Join-Path $env:AGENT_TEMPDIRECTORY (New-Guid) "$Title.md"
    $null = New-Item $file -Value $Markdown -Force
    Send-AgentCommand task.uploadsummary $file
}

# Runs a block in which git sends the job's token to this organisation and no other address. The token is in no file or command line.
function Use-AccessToken([scriptblock] $Work) {
    if (-not $env:SYSTEM_ACCESSTOKEN -or -not $env:SYSTEM_COLLECTIONURI) {
        throw 'This step needs SYSTEM_COLLECTIONURI, which an agent sets, and SYSTEM_ACCESSTOKEN, which its env must map.'
    }

    $count = [int] $env:GIT_CONFIG_COUNT
    Set-Item "Env:GIT_CONFIG_KEY_$count" "http.$env:SYSTEM_COLLECTIONURI.extraheader"
    Set-Item "Env:GIT_CONFIG_VALUE_$count" "Authorization: Bearer $env:SYSTEM_ACCESSTOKEN"
    $env:GIT_CONFIG_COUNT = $count + 1
    try {
        & $Work
    }
    finally {
        $env:GIT_CONFIG_COUNT = $count
        Remove-Item "Env:GIT_CONFIG_KEY_$count", "Env:GIT_CONFIG_VALUE_$count"
    }
}

# Runs git, and fails when it does.
function Invoke-Git([string[]] $Arguments, [string] $Advice = 'Its own message is above.') {
    $env:GIT_TERMINAL_PROMPT = '0'
    git @Arguments
    if ($LASTEXITCODE) { throw "git $($Arguments[0]) exited with $LASTEXITCODE. $Advice" }
}

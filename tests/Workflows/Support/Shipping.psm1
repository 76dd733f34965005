# A project that needs every part of the module, for the tests of how it is installed and hosted.
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/World.psm1" -Global

# It depends on oak, from git. The postinstall of oak calls `shards`, and leaves 1.2.0 in lib/oak/version.txt.
function Set-ScriptedProject {
    $oak = New-Repo oak
    $null = Add-Release $oak 1.2.0 -Extra "scripts:`n  postinstall: shards version > version.txt`n"
    Set-Project (Format-Need $oak '~> 1.0')
}

# Runs a script in a new PowerShell that has imported nothing, and returns what it prints. Any failure is thrown.
function Invoke-BarePwsh([string] $Script, [string[]] $Command = (Get-PwshCommand)) {
    $program, $first = $Command
    $lines = & $program @($first) -NoProfile -NonInteractive -Command "`$ErrorActionPreference = 'Stop'; `$ProgressPreference = 'SilentlyContinue'; $Script" 2>&1
    if ($LASTEXITCODE) { throw "PowerShell exited with ${LASTEXITCODE}:`n$($lines -join "`n")" }
    $lines
}

<#
.SYNOPSIS
Writes a `shards` launcher for this copy of the module into a folder. Run it again after updating the module.

.DESCRIPTION
The module's own bin/shards cannot always go on the PATH: a package loses run bits, and its folder may be read-only.

.PARAMETER Destination
A folder that is on the PATH.

.PARAMETER Force
Replaces a `shards` that is not such a launcher.

.EXAMPLE
& "$((Import-Module ShardsPS -PassThru).ModuleBase)/bin/Install-ShardsCommand.ps1" ~/.local/bin
#>
[CmdletBinding(SupportsShouldProcess)]
param([string] $Destination = '~/.local/bin', [switch] $Force)

$ErrorActionPreference = 'Stop'
$folder = $PSCmdlet.GetUnresolvedProviderPathFromPSPath($Destination)
$name = $IsWindows ? 'shards.cmd' : 'shards'
$path, $target = (Join-Path $folder $name), (Join-Path $PSScriptRoot $name)
$mark = 'Written by Install-ShardsCommand.ps1.'

if ($path -eq $target) { throw "$folder is the module's own folder. Name another one." }
if (-not $Force -and (Test-Path -LiteralPath $path) -and -not (Select-String $mark -LiteralPath $path -SimpleMatch -Quiet)) {
    throw "$path is another program. Name another folder, or use -Force to replace it."
}

if ($PSCmdlet.ShouldProcess($path, 'write the launcher')) {
    $null = [IO.Directory]::CreateDirectory($folder)
    # Writing to a link would overwrite the program that it leads to.
    [IO.File]::Delete($path)
    if ($IsWindows) {
        # cmd.exe reads the file in the OEM code page.
        Set-Content -LiteralPath $path -Encoding oem -Value "@rem $mark", "@`"$($target.Replace('%', '%%'))`" %*"
    }
    else {
        [IO.File]::WriteAllText($path, "#!/bin/sh`n# $mark`nexec /bin/sh '$($target.Replace("'", "'\''"))' `"`$@`"`n")
        [IO.File]::SetUnixFileMode($path, [Convert]::ToInt32('755', 8))
    }

    if ($folder.TrimEnd('/', '\') -notin $env:PATH.Split([IO.Path]::PathSeparator).TrimEnd('/', '\')) {
        Write-Warning "$folder is not on the PATH. Add it in your shell's profile."
    }
    Get-Item -LiteralPath $path -Force
}

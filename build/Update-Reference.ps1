# Writes one of the things that are made from the built module: the file for Get-Help, the reference pages, or the list of the public surface.
param([Parameter(Mandatory)] [ValidateSet('Maml', 'Pages', 'Surface')] [string] $Kind)

$ErrorActionPreference = 'Stop'
$checkout = Split-Path $PSScriptRoot
Import-Module "$PSScriptRoot/Reference/$Kind.psm1"

switch ($Kind) {
    Maml { [IO.File]::WriteAllText("$checkout/en-US/ShardsPS.dll-Help.xml", (Get-Maml)) }
    Surface { [IO.File]::WriteAllText("$checkout/tests/Workflows/Surface.txt", (Get-Surface)) }
    Pages {
        $pages = Get-ReferencePage
        $folder = [IO.Directory]::CreateDirectory("$checkout/docs/cmdlets")
        $folder.GetFiles() | Remove-Item
        $pages.Keys | ForEach-Object { [IO.File]::WriteAllText("$folder/$_", $pages[$_]) }
    }
}

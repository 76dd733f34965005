# Writes the reference pages of docs/cmdlets/.
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/Model.psm1"

# A parameter that at least this many cmdlets describe alike is described once, in the index.
$script:SharedFrom = 6

function Format-Page([string[]] $Blocks) {
    (@('<!-- Made from the /// comments in src/ShardsPS by ./build.ps1 Help. -->') + ($Blocks | Where-Object { $_ }) -join "`n`n") + "`n"
}

function Format-Grid([string] $Heading, [string[]] $Rows) {
    if ($Rows) { @($Heading, ($Heading -replace '[^|]+', ' --- ')) + $Rows -join "`n" }
}

function Get-Key([pscustomobject] $Parameter) { "$($Parameter.Name) $($Parameter.Description)" }

function Format-ParameterGrid([pscustomobject[]] $Parameters) {
    Format-Grid '| Parameter | Type | Meaning |' @(foreach ($parameter in $Parameters) {
            $notes = @(
                $parameter.Description
                if ($parameter.Values | Where-Object { $parameter.Description -notmatch $_ }) { "One of $($parameter.Values -join ', ')." }
                if ('ByValue' -in $parameter.Binding) { 'It takes pipeline input.' }
                if ($parameter.Aliases) { "Alias: ``-$($parameter.Aliases -join '`, `-')``." }
            )
            "| ``-$($parameter.Name)`` | $($parameter.Type) | $notes |"
        })
}

function Format-Usage([pscustomobject] $Parameter) {
    $name = $null -eq $Parameter.Position ? "-$($Parameter.Name)" : "[-$($Parameter.Name)]"
    $usage = $Parameter.Type -eq 'switch' ? $name : "$name <$($Parameter.Type)>"
    $Parameter.IsMandatory ? $usage : "[$usage]"
}

function Format-TypeLink([type] $Type) {
    $Type.Namespace -like 'ShardsPS*' ? "[$($Type.Name)](output.md#$($Type.Name.ToLowerInvariant()))" : (Format-TypeName $Type)
}

function Format-CmdletPage([pscustomobject] $Cmdlet, [string[]] $SharedKeys) {
    $shared, $own = $Cmdlet.Parameters.Where({ (Get-Key $_) -in $SharedKeys }, 'Split')
    $usage = $Cmdlet.Parameters | Where-Object { $_ -in $own -or $null -ne $_.Position } | ForEach-Object { Format-Usage $_ }
    Format-Page @(
        "# $($Cmdlet.Name)"
        "$($Cmdlet.Synopsis) $($Cmdlet.Description)"
        "``````text`n$("$($Cmdlet.Name) $usage" -replace '(.{70,}?[\]>]) (?=\[)', "`$1`n    ")`n``````"
        Format-ParameterGrid $own
        if ($shared) { "[Shared parameters](README.md#shared-parameters): ``-$($shared.Name -join '`, `-')``." }
        if ($Cmdlet.Outputs -ne [void]) { "Returns $(($Cmdlet.Outputs | ForEach-Object { Format-TypeLink $_ }) -join ' or ')." }
        '## Examples'
        "``````powershell`n$(($Cmdlet.Examples | ForEach-Object { "# $($_.Text.Replace('`', ''))`n$($_.Code)" }) -join "`n`n")`n``````"
    )
}

function Format-Index([pscustomobject[]] $Cmdlets, [pscustomobject[]] $Shared) {
    Format-Page @(
        '# Cmdlets'
        '`Get-Help NAME -Full` shows the same in a terminal, and `Get-Help about_ShardsPS` gives an overview. [Objects and errors](output.md) lists what the cmdlets return.'
        Format-Grid '| Cmdlet | What it does |' @($Cmdlets | ForEach-Object { "| [$($_.Name)]($($_.Name).md) | $($_.Synopsis) |" })
        '## Shared parameters'
        'Each cmdlet''s page names those of these that it takes.'
        Format-ParameterGrid $Shared
    )
}

function Format-OutputPage {
    Format-Page @(
        '# Objects and errors'
        'The types are in the namespace `ShardsPS`. The [error ids](#errors) follow them.'
        foreach ($model in Get-TypeModel | Where-Object { $_.Type.Namespace -eq 'ShardsPS' }) {
            "## $($model.Type.Name)"
            $model.Summary
            Format-Grid '| Property | Type | Meaning |' @($model.Properties | ForEach-Object { "| ``$($_.Name)`` | $($_.Type) | $($_.Description) |" })
        }
        '## Errors'
        'An error''s `FullyQualifiedErrorId` starts with one of these ids, followed by a comma and the cmdlet''s class. An id is never renamed or removed.'
        Format-Grid '| Id | Meaning |' @(Get-ErrorModel | ForEach-Object { "| ``$($_.Id)`` | $($_.Meaning) |" })
    )
}

# Each page's text, by its file's name.
function Get-ReferencePage {
    $cmdlets = Get-CmdletModel
    $shared = $cmdlets.Parameters | Group-Object { Get-Key $_ } | Where-Object Count -GE $SharedFrom
    $pages = @{ 'README.md' = Format-Index $cmdlets @($shared | ForEach-Object { $_.Group[0] }); 'output.md' = Format-OutputPage }
    $cmdlets | ForEach-Object { $pages["$($_.Name).md"] = Format-CmdletPage $_ $shared.Name }
    $pages
}

Export-ModuleMember Get-ReferencePage

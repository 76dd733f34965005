# Describes the built module: its shape comes from reflection, and its words from the /// comments, as Markdown.
$ErrorActionPreference = 'Stop'

$script:Checkout = Split-Path (Split-Path $PSScriptRoot)
Import-Module "$Checkout/ShardsPS.psd1"

$script:Assembly = (Get-Command Install-Shard).ImplementingType.Assembly
$script:Comments = @{}
foreach ($member in (Select-Xml /doc/members/member -LiteralPath "$Checkout/artifacts/bin/ShardsPS/release/ShardsPS.xml").Node) {
    $Comments[$member.GetAttribute('name')] = $member
}

# PowerShell adds these two, so they have no comment.
$script:RiskParameters = @{
    WhatIf  = 'Returns the objects that it would return, and changes nothing.'
    Confirm = 'Asks before it changes anything.'
}

function ConvertTo-Prose([Xml.XmlNode[]] $Nodes) {
    $parts = foreach ($node in $Nodes) {
        switch ($node.LocalName) {
            c { "``$($node.InnerText)``" }
            see { "``$($node.GetAttribute('cref') -replace '.*\.')``" }
            default { $node.InnerText }
        }
    }
    (-join $parts -replace '\s+', ' ').Trim()
}

function Get-Prose([string] $Id, [string] $Element) {
    $comment = $Comments[$Id]
    $comment ? (ConvertTo-Prose @($comment.SelectNodes("$Element/node()"))) : ''
}

# A property that overrides another may inherit its comment.
function Get-PropertyProse([type] $Type, [string] $Name) {
    for (; $Type; $Type = $Type.BaseType) {
        $prose = Get-Prose "P:$($Type.FullName).$Name" summary
        if ($prose) { return $prose }
    }
}

# A type as a script would name it, such as string[] or switch.
function Format-TypeName([type] $Type) {
    $Type = [Nullable]::GetUnderlyingType($Type) ?? $Type
    $Type.IsArray ? "$(Format-TypeName $Type.GetElementType())[]" :
    $Type.IsGenericType ? "$(Format-TypeName $Type.GenericTypeArguments[0])[]" :
    [Microsoft.PowerShell.ToStringCodeMethods]::Type($Type) -replace '.*\.'
}

function Get-ParameterModel([Management.Automation.CmdletInfo] $Command, [Management.Automation.ParameterMetadata] $Parameter) {
    $sets = @($Parameter.ParameterSets.Values)
    [pscustomobject]@{
        Name        = $Parameter.Name
        Type        = Format-TypeName $Parameter.ParameterType
        Description = $RiskParameters[$Parameter.Name] ?? (Get-PropertyProse $Command.ImplementingType $Parameter.Name)
        Position    = $sets.Position | Where-Object { $_ -ge 0 } | Select-Object -First 1
        IsMandatory = $sets.IsMandatory -contains $true
        Aliases     = @($Parameter.Aliases)
        Values      = @($Parameter.Attributes | Where-Object { $_ -is [ValidateSet] } | ForEach-Object ValidValues)
        Sets        = @($Parameter.ParameterSets.Keys | Where-Object { $_ -ne '__AllParameterSets' })
        Binding     = @(
            if ($sets.ValueFromPipeline -contains $true) { 'ByValue' }
            if ($sets.ValueFromPipelineByPropertyName -contains $true) { 'ByPropertyName' }
        )
        TakesRest   = $sets.ValueFromRemainingArguments -contains $true
    }
}

function Get-CmdletModel {
    foreach ($command in Get-Command -Module ShardsPS | Sort-Object Noun, Verb) {
        $id = "T:$($command.ImplementingType.FullName)"
        [pscustomobject]@{
            Name        = $command.Name
            Synopsis    = Get-Prose $id summary
            Description = Get-Prose $id remarks
            Sets        = @($command.ParameterSets | Sort-Object { -not $_.IsDefault }, Name | ForEach-Object Name)
            Outputs     = @($command.OutputType.Type)
            Parameters  = @($command.Parameters.Values | Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters) |
                    ForEach-Object { Get-ParameterModel $command $_ } | Sort-Object -Stable { $_.Position ?? [int]::MaxValue })
            Examples    = @(foreach ($example in $Comments[$id].SelectNodes('example')) {
                    [pscustomobject]@{ Code = $example['code'].InnerText; Text = ConvertTo-Prose @($example.SelectNodes('node()[not(self::code)]')) }
                })
        }
    }
}

# The public types that are not cmdlets.
function Get-TypeModel {
    foreach ($type in $Assembly.GetExportedTypes() | Where-Object { -not $_.IsSubclassOf([Management.Automation.Cmdlet]) } | Sort-Object FullName) {
        [pscustomobject]@{
            Type       = $type
            Summary    = Get-Prose "T:$($type.FullName)" summary
            Properties = @(foreach ($property in $type.GetProperties('Public, Instance, DeclaredOnly') | Sort-Object MetadataToken) {
                    [pscustomobject]@{ Name = $property.Name; Type = Format-TypeName $property.PropertyType; Description = Get-PropertyProse $type $property.Name }
                })
        }
    }
}

function Get-ErrorModel {
    $meanings = Import-PowerShellDataFile "$PSScriptRoot/Errors.psd1"
    foreach ($id in [Reflection.Assembly]::Load('ShardsPS.Core').GetType('ShardsPS.Core.Diagnostics.ErrorId').GetEnumNames() | Sort-Object) {
        [pscustomobject]@{ Id = $id; Meaning = $meanings[$id] }
    }
}

Export-ModuleMember Get-CmdletModel, Get-TypeModel, Get-ErrorModel, Format-TypeName

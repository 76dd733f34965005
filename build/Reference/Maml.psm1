# Writes the cmdlets' help as MAML, the XML that Get-Help reads.
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/Model.psm1"

# A terminal shows no code style, so the backticks go.
function Format-Paragraph([string] $Prose) { "<maml:para>$([Security.SecurityElement]::Escape($Prose.Replace('`', '')))</maml:para>" }

function Format-Parameter([pscustomobject] $Parameter) {
    $binding = $Parameter.Binding ? "True ($($Parameter.Binding -join ', '))" : 'False'
    $globbing = $Parameter.Description -match 'Wildcards|patterns'
    "<command:parameter required='$($Parameter.IsMandatory)' globbing='$globbing' pipelineInput='$binding' position='$($Parameter.Position ?? 'named')' aliases='$($Parameter.Aliases -join ', ')'>" -replace "'(True|False)'", { $_.Value.ToLowerInvariant() }
    "<maml:name>$($Parameter.Name)</maml:name><maml:description>$(Format-Paragraph $Parameter.Description)</maml:description>"
    if ($Parameter.Values) {
        "<command:parameterValueGroup>$($Parameter.Values | ForEach-Object { "<command:parameterValue required='false'>$_</command:parameterValue>" })</command:parameterValueGroup>"
    }
    if ($Parameter.Type -ne 'switch') { "<command:parameterValue required='true'>$($Parameter.Type)</command:parameterValue>" }
    "<dev:type><maml:name>$($Parameter.Type)</maml:name></dev:type></command:parameter>"
}

function Format-Syntax([pscustomobject] $Cmdlet, [string] $Set) {
    "<command:syntaxItem><maml:name>$($Cmdlet.Name)</maml:name>"
    $Cmdlet.Parameters | Where-Object { -not $_.Sets -or $Set -in $_.Sets } | ForEach-Object { Format-Parameter $_ }
    '</command:syntaxItem>'
}

function Format-Cmdlet([pscustomobject] $Cmdlet, [hashtable] $Summaries) {
    $verb, $noun = $Cmdlet.Name -split '-'
    $number = 0
    @"
<command:command xmlns:maml='http://schemas.microsoft.com/maml/2004/10' xmlns:command='http://schemas.microsoft.com/maml/dev/command/2004/10' xmlns:dev='http://schemas.microsoft.com/maml/dev/2004/10'>
<command:details>
  <command:name>$($Cmdlet.Name)</command:name><command:verb>$verb</command:verb><command:noun>$noun</command:noun>
  <maml:description>$(Format-Paragraph $Cmdlet.Synopsis)</maml:description>
</command:details>
<maml:description>$(Format-Paragraph $Cmdlet.Description)</maml:description>
<command:syntax>$($Cmdlet.Sets | ForEach-Object { Format-Syntax $Cmdlet $_ })</command:syntax>
<command:parameters>$($Cmdlet.Parameters | ForEach-Object { Format-Parameter $_ })</command:parameters>
<command:inputTypes>$($Cmdlet.Parameters | Where-Object Binding | ForEach-Object {
  "<command:inputType><dev:type><maml:name>$($_.Type)</maml:name></dev:type><maml:description>$(Format-Paragraph $_.Description)</maml:description></command:inputType>"
})</command:inputTypes>
<command:returnValues>$($Cmdlet.Outputs | Where-Object { $_ } | ForEach-Object {
  "<command:returnValue><dev:type><maml:name>$($_.FullName)</maml:name></dev:type><maml:description>$(Format-Paragraph $Summaries[$_])</maml:description></command:returnValue>"
})</command:returnValues>
<command:examples>$($Cmdlet.Examples | ForEach-Object {
  "<command:example><maml:title>--- Example $((++$number)) ---</maml:title><dev:code>$([Security.SecurityElement]::Escape($_.Code))</dev:code><dev:remarks>$(Format-Paragraph $_.Text)</dev:remarks></command:example>"
})</command:examples>
<command:relatedLinks><maml:navigationLink><maml:linkText>about_ShardsPS</maml:linkText><maml:uri /></maml:navigationLink></command:relatedLinks>
</command:command>
"@
}

function Get-Maml {
    $summaries = @{}
    Get-TypeModel | ForEach-Object { $summaries[$_.Type] = "$($_.Summary) It has $($_.Properties.Name -join ', ')." }
    "<?xml version='1.0' encoding='utf-8'?>`n<helpItems schema='maml' xmlns='http://msh'>`n$(Get-CmdletModel | ForEach-Object { Format-Cmdlet $_ $summaries })`n</helpItems>`n"
}

Export-ModuleMember Get-Maml

# Takes the allowed kinds of update into the locks, and leaves the change and its wording for the later jobs. It installs nothing.
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/Agent.psm1", "$PSScriptRoot/../../ShardsPS.psd1"

$knownKinds = 'Commit', 'Prerelease', 'Patch', 'Minor', 'Major'
[string[]] $kinds = ConvertFrom-Json $env:SHARDSPS_KINDS
if (-not $kinds -or $kinds.Where({ $_ -notin $knownKinds })) {
    throw "The parameter 'kinds' must list some of: $($knownKinds -join ', ')."
}
if ($env:BUILD_REPOSITORY_PROVIDER -ne 'TfsGit' -or $env:BUILD_SOURCEBRANCH -notlike 'refs/heads/*') {
    throw 'The update opens a pull request, so it must run on a branch of a repository in Azure Repos.'
}

$changes = @(Use-AccessToken {
    $projects = Get-ShardOutdated -Path $env:SHARDSPS_PATH | Where-Object UpdateKind -In $kinds | Group-Object ProjectPath
    $projects | ForEach-Object { Update-ShardLock -LiteralPath $_.Name -Name $_.Group.Name }
})
if (-not $changes) {
    return 'There is no update of the allowed kinds.'
}

$changes
$folder = [IO.Directory]::CreateDirectory($env:SHARDSPS_UPDATE).FullName
$locks = $changes.ProjectPath | Select-Object -Unique | ForEach-Object { ":(literal)$(Join-Path $_ shard.lock)" }
Invoke-Git (@('diff-index', '--patch', '--binary', "--output=$folder/locks.patch", 'HEAD', '--') + $locks)

$names = @($changes.Name | Select-Object -Unique)
$table = $changes | ConvertTo-ShardMarkdown
@{
    Title       = $names.Count -le 3 ? "Update $($names -join ', ')" : "Update $($names.Count) shards"
    Description = "The specs pass with these versions.`n`n$table"
} | ConvertTo-Json | Set-Content -LiteralPath "$folder/pull-request.json"

Publish-Summary 'Shard updates' $table
Send-AgentCommand 'task.setvariable variable=changed;isOutput=true' true

# Mercurial and Fossil repositories for a world, driven alike.
$ErrorActionPreference = 'Stop'

function Invoke-Vcs([pscustomobject] $Repo, [string[]] $Arguments) {
    Push-Location -LiteralPath $Repo.Path
    try { $output = & $Repo.Kind @Arguments 2>&1 } finally { Pop-Location }
    if ($LASTEXITCODE) { throw "$($Repo.Kind) $Arguments failed: $output" }
    $output
}

# An empty repository. Path is its working copy, and Store what must go for it to be out of reach.
function New-Clone([pscustomobject] $World, [ValidateSet('hg', 'fossil')] [string] $Kind, [string] $Name) {
    $path = [IO.Directory]::CreateDirectory((Join-Path $World.Root repos $Name)).FullName
    $store = $Kind -eq 'hg' ? $path : "$path.fossil"
    $repo = [pscustomobject]@{ Kind = $Kind; Name = $Name; Path = $path; Store = $store; Url = ConvertTo-FileUrl $store }
    $null = Invoke-Vcs $repo init, $store
    if ($Kind -eq 'fossil') { $null = Invoke-Vcs $repo open, --nested, $store }
    $repo
}

# Commits a version, perhaps with a tag or on a new branch, and returns the commit.
function Add-CloneCommit([pscustomobject] $Repo, [string] $Version, [string] $Tag, [string] $Branch) {
    Write-File "$($Repo.Path)/shard.yml" (Format-Manifest $Repo.Name $Version)
    Write-File "$($Repo.Path)/src/$($Repo.Name).cr" "# $Version`n"
    if ($Repo.Kind -eq 'fossil') {
        $null = Invoke-Vcs $Repo addremove
        $options = @('--hash', '--no-warnings', '--comment', $Version) + ($Tag ? @('--tag', $Tag) : @()) + ($Branch ? @('--branch', $Branch) : @())
        return [regex]::Match("$(Invoke-Vcs $Repo (@('commit') + $options))", 'New_Version: (\w+)').Groups[1].Value
    }

    if ($Branch) { $null = Invoke-Vcs $Repo branch, $Branch }
    $commit = [regex]::Match("$(Invoke-Vcs $Repo commit, --addremove, --debug, --message, $Version)", 'committed changeset \d+:(\w+)').Groups[1].Value
    if ($Tag) { $null = Invoke-Vcs $Repo tag, $Tag }
    $commit
}

function Format-CloneNeed([pscustomobject] $Repo, [hashtable] $Keys = @{}) { (Format-Need $Repo -Keys $Keys).Replace('    git:', "    $($Repo.Kind):") }

BeforeAll {
    Import-Module "$PSScriptRoot/Support/World.psm1"
    Import-Module "$PSScriptRoot/Support/Clones.psm1"
}

foreach ($kind in 'Hg', 'Fossil') {
    Describe "A <Kind> source" -Tag $kind -ForEach @{ Kind = $kind.ToLower() } {
        BeforeAll {
            $world = Enter-World
            $oak = New-Clone $world $Kind oak
            $commits = @{
                '1.0.0' = Add-CloneCommit $oak 1.0.0 -Tag v1.0.0
                '1.1.0' = Add-CloneCommit $oak 1.1.0 -Tag v1.1.0
                '2.0.0' = Add-CloneCommit $oak 2.0.0 -Branch 'next-one'
            }
        }
        BeforeEach { Get-ChildItem -Force | Remove-Item -Recurse -Force }
        AfterAll { Exit-World }

        It 'is found, added, listed as outdated and updated' {
            Find-Shard "$($Kind):$($oak.Url)" -AllVersions | ForEach-Object { "$($_.Version) $($_.Commit)" } | Should -Be "1.1.0 $($commits['1.1.0'])", "1.0.0 $($commits['1.0.0'])"

            $null = Add-Shard $oak.Url -SourceType $Kind -Version 1.0.0

            Read-File shard.lock | Should -BeExactly "version: 2.0`nshards:`n  oak:`n    $($Kind): $($oak.Url)`n    version: 1.0.0`n`n"
            Set-Project (Format-CloneNeed $oak)
            "$((Get-ShardOutdated -Offline).Wanted)" | Should -Be 1.1.0
            $null = Update-Shard -Offline
            Get-Installed | Should -Be 'oak 1.1.0'
        }

        It 'follows a <Key>' -ForEach @{ Key = 'branch'; Version = '2.0.0' }, @{ Key = 'tag'; Version = '1.0.0' }, @{ Key = 'commit'; Version = '1.1.0' } {
            Set-Project (Format-CloneNeed $oak @{ $Key = @{ branch = 'next-one'; tag = 'v1.0.0'; commit = $commits[$Version].Substring(0, 10) }[$Key] })

            $null = Install-Shard

            Get-Locked | Should -Be "oak $Version+$Kind.commit.$($commits[$Version])"
            Get-Installed | Should -Be "oak $Version"
        }

        It 'installs a lock from the cache without the program, and refuses another checksum' {
            Set-Project (Format-CloneNeed $oak)
            $null = Update-ShardLock -Checksum
            $path, $env:PATH = $env:PATH, ''
            try { $null = Install-Shard } finally { $env:PATH = $path }
            Get-Installed | Should -Be 'oak 1.1.0'

            Write-File shard.lock ((Read-File shard.lock) -replace 'sha256:\w{8}', 'sha256:00000000')

            (Get-Refusal { Install-Shard }).Id | Should -Be ChecksumMismatch
        }

        It 'fetches again when <_> is damaged' -ForEach 'an archive', 'the clone' {
            Set-Project (Format-CloneNeed $oak)
            $null = Update-ShardLock
            $entry = (Get-ShardCache *oak*).Path
            if ($_ -eq 'the clone') { Remove-Item "$entry/trees" -Recurse }
            foreach ($file in Get-ChildItem ($_ -eq 'the clone' ? "$entry/clone" : "$entry/trees") -Recurse -Force -File) {
                [IO.File]::WriteAllBytes($file, [byte[]] [Linq.Enumerable]::Take([IO.File]::ReadAllBytes($file), [int] ($file.Length / 2)))
            }

            $null = Install-Shard

            Get-Installed | Should -Be 'oak 1.1.0'
        }

        It 'takes the tip without releases, and keeps a commit that the remote has dropped' {
            $elm = New-Clone $world $Kind elm
            $tip = Add-CloneCommit $elm 0.1.0
            Set-Project (Format-CloneNeed $elm)
            $null = Update-ShardLock
            Get-Locked | Should -Be "elm 0.1.0+$Kind.commit.$tip"
            Remove-Item $elm.Path, $elm.Store -Recurse -Force -ErrorAction Ignore
            $null = Add-CloneCommit (New-Clone $world $Kind elm) 0.2.0
            Set-Project (Format-CloneNeed $elm) -Folder other
            $null = Install-Shard other

            $null = Install-Shard

            (Get-Installed), (Get-Installed other) | Should -Be 'elm 0.1.0', 'elm 0.2.0'
        }

        if ($Kind -eq 'hg') {
            It 'follows a bookmark' {
                $null = Invoke-Vcs $oak bookmark, --rev, $commits['1.0.0'], stable
                Set-Project (Format-CloneNeed $oak @{ bookmark = 'stable' })

                $null = Install-Shard

                Get-Locked | Should -Be "oak 1.0.0+hg.commit.$($commits['1.0.0'])"
            }
        }
        else {
            It 'never installs a file that is damaged in the clone' {
                Set-Project (Format-CloneNeed $oak)
                $null = Update-ShardLock
                $entry = (Get-ShardCache *oak*).Path
                Remove-Item "$entry/trees" -Recurse
                $null = Invoke-Vcs $oak sql, -R, "$entry/clone", "UPDATE blob SET content = compress('# 6.6.6 ') WHERE size = 8"

                $null = Install-Shard

                Get-Installed | Should -Be 'oak 1.1.0'
            }
        }
    }
}

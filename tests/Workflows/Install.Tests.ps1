BeforeAll { Import-Module "$PSScriptRoot/Support/World.psm1" }

Describe 'Install-Shard' {
    BeforeEach { $world = Enter-World }
    AfterEach { Exit-World }

    It 'installs the graph, and writes the lock as shards does' {
        $elm = New-Repo elm 1.0.0, 2.0.0
        $oak = New-Repo oak
        $tip = Add-Commit $oak 0.3.0 (Format-Need $elm '~> 1.0')
        Set-Project (Format-Need $oak -Keys @{ branch = 'main' })

        Install-Shard | ForEach-Object { "$($_.Name) $($_.Action) $($_.ProjectPath)" } | Should -Be "elm Added $($world.App)", "oak Added $($world.App)"

        Read-File shard.lock | Should -BeExactly "version: 2.0`nshards:`n  elm:`n    git: $($elm.Url)`n    version: 1.0.0`n`n  oak:`n    git: $($oak.Url)`n    version: 0.3.0+git.commit.$tip`n`n"
        Get-Installed | Should -Be 'elm 1.0.0, oak 0.3.0'
        Install-Shard | Should -BeNullOrEmpty
    }

    It 'keeps locked versions when newer ones are out' {
        $oak = New-Repo oak 1.0.0
        Set-Project (Format-Need $oak)
        Update-ShardLock | Should -HaveCount 1
        'lib' | Should -Not -Exist
        Add-Release $oak 1.1.0

        Install-Shard | Should -HaveCount 1

        Get-Installed | Should -Be 'oak 1.0.0'
    }

    It 'needs neither git nor the cache when nothing has changed' {
        Set-Project (Format-Need (New-Repo oak 1.0.0) -Keys @{ branch = 'main' }), (Format-Need (New-Repo elm 1.0.0))
        Install-Shard
        Remove-Item $world.Cache -Recurse -Force
        $env:PATH = $world.App

        Install-Shard | Should -BeNullOrEmpty

        Test-ShardLock -Quiet | Should -BeTrue
        $world.Cache | Should -Not -Exist
    }

    It 'leaves development shards out for -Production, which needs a lock' {
        Set-Project (Format-Need (New-Repo oak 1.0.0)) (Format-Need (New-Repo elm 1.0.0))
        (Get-Refusal { Install-Shard -Production }).Id | Should -Be LockNotFound
        Update-ShardLock

        Install-Shard -Production

        Get-Installed | Should -Be 'oak 1.0.0'
        Get-Locked | Should -Be 'elm 1.0.0, oak 1.0.0'
    }

    Context 'gives one clear error and changes nothing' {
        It 'points to Add-Shard when it is given a shard' {
            $refusal = Get-Refusal { Install-Shard kemalcr/kemal }

            $refusal.Id | Should -Be ProjectNotFound
            $refusal.Message | Should -BeLike '*Add-Shard kemalcr/kemal*'
        }

        It 'without a project' {
            Get-Refusal { Install-Shard } | Should -BeLike '*Id=ManifestNotFound*New-ShardManifest*'
        }

        It 'for broken YAML, with its line and column' {
            Write-File shard.yml "name: app`nversion: 0.1.0`ndependencies:`n  oak: {git: x`n"

            Get-Refusal { Install-Shard } | Should -Match 'Id=ManifestInvalid.*not valid YAML.*shard\.yml:[45]:\d+'
        }

        It 'for a repository that cannot be reached' {
            Set-Project "  oak:`n    git: $(ConvertTo-FileUrl $world.Root)/gone"

            Get-Refusal { Install-Shard } | Should -BeLike '*Id=SourceUnreachable*/gone*shard.yml:4:*'
        }

        It 'for a path that is not there' {
            Set-Project "  oak:`n    path: ../gone"

            Get-Refusal { Install-Shard } | Should -BeLike '*Id=SourceInvalid*gone*shard.yml:4:*'
        }

        It 'without git' {
            Set-Project (Format-Need (New-Repo oak 1.0.0))
            $env:PATH = $world.App

            Get-Refusal { Install-Shard } | Should -BeLike '*Id=ToolNotFound*install Git*'
        }

        It 'for an unsolvable graph, naming only what clashes' {
            $elm = New-Repo elm 1.0.0, 2.0.0
            $oak = New-Repo oak
            Add-Release $oak 1.0.0 (Format-Need $elm '~> 1.0')
            Set-Project (Format-Need (New-Repo ash 1.0.0)), (Format-Need $oak), (Format-Need $elm '~> 2.0')

            $refusal = Get-Refusal { Install-Shard }

            $refusal | Should -BeLike '*Id=VersionConflict*oak 1.0.0 requires elm (~> 1.0)*Loosen*'
            $refusal.Message | Should -Not -Match '\bash\b'
        }

        It 'when no release matches, and says that the repository has <Holds>' -ForEach @(
            @{ Holds = 'a tag without v'; Tag = '1.2.0'; Hint = '*tag: 1.2.0*' }
            @{ Holds = 'only prereleases'; Tag = 'v1.2.0-rc1'; Hint = '*only prereleases*1.2.0-rc1*' }
            @{ Holds = 'other releases'; Tag = 'v0.4.0'; Hint = '*its releases are 0.4.0*' }
            @{ Holds = 'no tags'; Hint = '*it has no tags*' }
        ) {
            $oak = New-Repo oak
            Add-Commit $oak 1.2.0
            if ($Tag) { Invoke-Git $oak tag, $Tag }
            Set-Project (Format-Need $oak '~> 1.0')

            (Get-Refusal { Install-Shard }).Message | Should -BeLike $Hint
        }
    }
}

BeforeAll { Import-Module "$PSScriptRoot/Support/World.psm1" }

Describe 'Several projects in one call' {
    BeforeEach {
        $world = Enter-World
        $oak = New-Repo oak 1.0.0
        'a', 'b' | ForEach-Object { Set-Project (Format-Need $oak) -Folder services/$_ }
    }
    AfterEach { Exit-World }

    It 'takes <Form>' -ForEach @(
        @{ Form = 'folders and manifests, each once'; Command = { Install-Shard services/a, services/b/shard.yml, services/a/ } }
        @{ Form = 'a wildcard, which passes over other folders'; Command = { Install-Shard services/* } }
        @{ Form = 'literal paths'; Command = { Install-Shard -LiteralPath services/a, services/b } }
        @{ Form = 'piped files'; Command = { Get-ChildItem services/*/shard.yml | Update-Shard } }
        @{ Form = 'piped manifests'; Command = { Get-ShardManifest services/* | Update-Shard } }
        @{ Form = 'piped verdicts'; Command = { Test-ShardLock services/* -ErrorAction Ignore | Install-Shard } }
    ) {
        Write-File services/notes/README.md ''

        (& $Command).ProjectPath | Should -Be (Join-Path $world.App services a), (Join-Path $world.App services b)

        Get-Installed services/b | Should -Be 'oak 1.0.0'
    }

    It 'passes over the installed shards that a recursive search finds' {
        Install-Shard services/*
        $before = Get-Snapshot

        Get-ChildItem -Recurse -Filter shard.yml | Update-Shard | Should -BeNullOrEmpty

        Get-Snapshot | Should -BeExactly $before
        (Get-ShardManifest services/a, services/a/lib/*).Name | Should -Be app, oak
    }

    It 'follows the location on a PowerShell drive' {
        New-PSDrive Services FileSystem (Join-Path $world.App services)
        Set-Location Services:/b

        (Install-Shard).ProjectPath | Should -Be (Join-Path $world.App services b)
    }

    It 'handles every project before it reports a failure, even under Stop' {
        Write-File services/1/shard.yml 'name: ['
        Set-Project (Format-Need $oak 9.0) -Folder services/2

        { Install-Shard services/* -ErrorAction Stop } | Should -Throw '*not valid YAML*No release of oak*' -ErrorId 'ManifestInvalid,*'

        Get-Installed services/a | Should -Be 'oak 1.0.0'
        Install-Shard services/* -ErrorAction SilentlyContinue -ErrorVariable failures
        $failures | Should -HaveCount 2
    }

    It 'says which project an error is about' {
        Update-Shard elm -Path services/* -ErrorAction SilentlyContinue -ErrorVariable failures

        "$($failures[1])" | Should -BeLike "*no shard named 'elm'*services?b?shard.yml*"
    }

    It 'asks a remote no more for two projects than for one' {
        $counts = 'services/a', 'services/*' | ForEach-Object {
            Remove-Item $world.Cache, services/a/shard.lock -Recurse -Force -ErrorAction Ignore
            $env:GIT_TRACE = Join-Path $world.Root "trace-$($_[-1] -eq 'a')"
            $null = Update-ShardLock -Path $_
            @(Select-String -LiteralPath $env:GIT_TRACE -Pattern 'built-in: git upload-pack').Count
        }

        $counts[0] | Should -BeGreaterThan 0
        $counts[1] | Should -Be $counts[0]
    }

    It 'gives one Boolean for all of them with -Quiet' {
        Install-Shard services/a

        Test-ShardLock services/a -Quiet | Should -BeTrue
        Test-ShardLock services/* -Quiet | Should -BeExactly $false
        (Test-ShardLock services/* -ErrorAction Ignore).IsValid | Should -Be $true, $false
    }

    It 'installs side by side in ForEach-Object -Parallel' {
        'c', 'd' | ForEach-Object { Set-Project (Format-Need $oak) -Folder services/$_ }
        $module = Join-Path $world.Checkout ShardsPS.psd1

        $changes = Get-ChildItem services | ForEach-Object -Parallel { Import-Module $using:module; Set-Location -LiteralPath $_; Install-Shard }

        $changes.ProjectPath | Split-Path -Leaf | Sort-Object | Should -Be a, b, c, d
        Test-ShardLock services/* -Quiet | Should -BeTrue
    }
}

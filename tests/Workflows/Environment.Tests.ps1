BeforeAll { Import-Module "$PSScriptRoot/Support/World.psm1" }

Describe 'Folders and the environment' {
    BeforeEach {
        $world = Enter-World
        $oak = New-Repo oak
        Add-Release $oak 1.0.0 -Extra "crystal: '>= 1.9'`nexecutables: [saw]`n" -Files @{ 'bin/saw' = ''; 'bin/saw.exe' = '' }
        Set-Project (Format-Need $oak)
        $env:CRYSTAL_VERSION = '1.10.0'
    }
    AfterEach { Exit-World }

    It 'puts shards, executables and the cache where the variables say' {
        $env:SHARDS_INSTALL_PATH, $env:SHARDS_BIN_PATH, $env:SHARDS_CACHE_PATH = 'vendor/crystal', 'tools', (Join-Path $world.Root elsewhere)

        Install-Shard -WarningAction Stop

        (Get-Shard).InstallPath | Should -Be (Join-Path $world.App vendor crystal oak)
        'tools/saw*' | Should -Exist
        (Get-ShardCache).Path | Should -BeLike "$env:SHARDS_CACHE_PATH*"
        'lib', 'bin', $world.Cache | Should -Not -Exist
        Test-ShardLock -Quiet | Should -BeTrue
    }

    It 'warns of a shard that does not suit CRYSTAL_VERSION, and installs it' {
        $env:CRYSTAL_VERSION = '1.6.0'

        "$(Install-Shard 3>&1)" | Should -BeLike '*"oak" may be incompatible with Crystal 1.6.0*oak Added 1.0.0'
    }

    It 'Remove-ShardUnused removes only the folders that are not locked' {
        Install-Shard
        Write-File lib/stray/src/stray.cr ''
        Write-File lib/.keep ''

        Remove-ShardUnused 3>$null | ForEach-Object { "$($_.Name) $($_.Action)" } | Should -Be 'stray Removed'

        Get-Installed | Should -Be 'oak 1.0.0'
        'lib/.keep' | Should -Exist
    }

    It 'Remove-ShardUnused removes nothing without a lock' {
        Write-File lib/stray/src/stray.cr ''

        Remove-ShardUnused | Should -BeNullOrEmpty

        'lib/stray' | Should -Exist
    }
}

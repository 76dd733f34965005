BeforeAll { Import-Module "$PSScriptRoot/Support/World.psm1" }

Describe 'Overrides' {
    BeforeEach {
        $world = Enter-World
        $elm = New-Repo elm 1.0.0, 2.0.0
        $oak = New-Repo oak
        Add-Release $oak 1.0.0 (Format-Need $elm '~> 1.0')
        Set-Project (Format-Need $oak)

        function Set-Override([string] $Need, [string] $Path = 'shard.override.yml') { Write-File $Path "dependencies:`n$Need`n" }
    }
    AfterEach { Exit-World }

    It 'replaces a dependency wherever it occurs, and marks the lock' {
        Set-Override (Format-Need $elm 2.0.0)

        Install-Shard

        Get-Installed | Should -Be 'elm 2.0.0, oak 1.0.0'
        Read-File shard.lock | Should -BeLike '# NOTICE*shard.override.yml*elm: # Overridden*'
    }

    It 'reads the file that SHARDS_OVERRIDE names, which must exist' {
        $env:SHARDS_OVERRIDE = 'ci.yml'
        (Get-Refusal { Install-Shard }).Id | Should -Be OverrideNotFound
        Set-Override "  elm:`n    path: ../repos/elm" ci.yml

        Install-Shard

        (Get-Item lib/elm).LinkTarget | Should -Not -BeNullOrEmpty
    }

    It 'warns of <What>' -ForEach @(
        @{ What = 'a shard that nothing needs'; Text = "dependencies:`n  elk:`n    path: x`n"; Says = "*elk has no effect*Did you mean 'elm'?*" }
        @{ What = 'another section'; Text = "development_dependencies:`n  elm:`n    path: x`n"; Says = '*development_dependencies*is ignored*' }
    ) {
        Write-File shard.override.yml $Text

        "$(Install-Shard 3>&1)" | Should -BeLike $Says
        "$(Test-ShardLock 3>&1)" | Should -BeLike $Says
    }

    It 'refuses a file that would be passed over' {
        Set-Override (Format-Need $elm 2.0.0) shard.override.yaml

        (Get-Refusal { Install-Shard }).Message | Should -BeLike '*Rename it to shard.override.yml*'
    }
}

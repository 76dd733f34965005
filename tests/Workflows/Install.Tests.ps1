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

    It 'points to Add-Shard when it is given a shard' {
        $refusal = Get-Refusal { Install-Shard kemalcr/kemal }

        $refusal.Id | Should -Be ProjectNotFound
        $refusal.Message | Should -BeLike '*Add-Shard kemalcr/kemal*'
    }
}

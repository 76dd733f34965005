BeforeAll { Import-Module "$PSScriptRoot/Support/World.psm1" }

Describe 'A project among others' {
    BeforeEach { $world = Enter-World }
    AfterEach { Exit-World }

    It "is not failed by another project's spelling of its source" {
        $oak = New-Repo oak 1.0.0 -Hosted
        Set-Project '  oak:', '    git: ssh://git@github.com/grove/oak.git' -Folder refused
        Set-Project (Format-Need $oak) -Folder sound

        $null = Install-Shard refused, sound -ErrorAction SilentlyContinue -ErrorVariable failures

        $failures | Should -HaveCount 1
        Get-Installed sound | Should -Be 'oak 1.0.0'
    }

    It "leaves another project's shards in a shared install path" {
        $env:SHARDS_INSTALL_PATH = Join-Path $world.App lib
        'elm', 'oak' | ForEach-Object { Set-Project (Format-Need (New-Repo $_ 1.0.0)) -Folder "uses-$_" }

        $null = Install-Shard uses-elm, uses-oak

        Get-Installed | Should -Be 'elm 1.0.0, oak 1.0.0'
    }

    It 'finds a path shard beside its real folder when it is reached through a link' -Tag Unix {
        Set-Project '  oak:', '    path: ../oak' -Folder deep/app
        Write-File deep/oak/shard.yml (Format-Manifest oak 1.0.0)
        $null = New-Item link -ItemType SymbolicLink -Value "$($world.App)/deep/app"

        (Install-Shard link).Name | Should -Be oak
    }

    It "holds a script's own install to its trusted_scripts" -Tag Unix {
        $elm, $oak = (New-Repo elm), (New-Repo oak)
        $null = Add-Release $elm 1.0.0 -Extra "scripts:`n  postinstall: touch ran`n"
        $null = Add-Release $oak 1.0.0 -Development (Format-Need $elm) -Extra "scripts:`n  postinstall: shards install`n"
        Set-Project (Format-Need $oak) -Extra "trusted_scripts:`n  - $($oak.Url)`n"

        $null = Install-Shard

        'lib/oak/lib/elm/shard.yml' | Should -Exist
        'lib/oak/lib/elm/ran' | Should -Not -Exist
    }
}

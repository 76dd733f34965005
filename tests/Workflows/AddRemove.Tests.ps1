BeforeAll { Import-Module "$PSScriptRoot/Support/World.psm1" }

Describe 'Adding, removing and finding shards' {
    BeforeEach {
        $world = Enter-World
        $oak = New-Repo oak 1.0.0, 1.2.3 -Folder oak.cr -Hosted
        Set-Project
    }
    AfterEach { Exit-World }

    Context 'Add-Shard' {
        It 'writes <Entry> for <Text>' -ForEach @(
            @{ Text = 'https://github.com/grove/oak.cr?tab=readme#usage'; Entry = 'version: ~> 1.2.3' }
            @{ Text = 'grove/oak.cr@1.0.0'; Entry = 'version: 1.0.0' }
            @{ Text = 'https://github.com/grove/oak.cr/tree/main/src'; Entry = 'branch: main' }
            @{ Text = 'https://github.com/grove/oak.cr/releases/tag/v1.0.0'; Entry = 'version: 1.0.0' }
        ) {
            (Add-Shard $Text).Name | Should -Be oak

            Read-File shard.yml | Should -BeExactly "name: app`nversion: 0.1.0`ndependencies:`n  oak:`n    github: grove/oak.cr`n    $Entry`n"
            Test-ShardLock -Quiet | Should -BeTrue
        }

        It 'starts a project, and takes several sources with a folder among them' {
            Remove-Item shard.yml
            Add-Commit (New-Repo elm) 0.2.0

            Add-Shard grove/oak.cr, ../repos/elm

            Get-Installed | Should -Be 'elm 0.2.0, oak 1.2.3'
            Read-File shard.yml | Should -BeLike "name: app`n*  elm:`n    path: ../repos/elm`n"
        }

        It 'warns when it starts a project inside another' {
            Write-File src/app.cr ''

            "$(Add-Shard grove/oak.cr -Path src -NoInstall 3>&1)" | Should -BeLike '*starts a new project*'
        }

        It 'picks the newest release that leaves the lock alone' {
            $elm = New-Repo elm
            Add-Release $elm 1.0.0 (Format-Need $oak '~> 1.0')
            Add-Shard grove/oak.cr -Version '>= 1.0'
            Add-Release $oak 2.0.0
            Add-Release $elm 2.0.0 (Format-Need $oak '~> 2.0')

            "$(Add-Shard $elm.Url -WarningVariable warnings 3>$null)" | Should -Be 'elm Added 1.0.0'

            "$warnings" | Should -BeLike '*2.0.0 is out*'
        }

        It 'adds a repository with no release without a version, and warns' {
            $elm = New-Repo elm
            Add-Commit $elm 0.1.0

            Add-Shard $elm.Url -WarningVariable warnings 3>$null

            Read-File shard.yml | Should -BeLike "*git: $($elm.Url)`n"
            "$warnings" | Should -BeLike '*no release*'
        }

        It 'changes an entry that is there, and keeps what it is not asked to change' {
            Add-Shard grove/oak.cr -Branch main -Development -Group 'test, ci' -Require $false

            Add-Shard grove/oak.cr -Version 1.0

            $entry = (Get-ShardManifest).DevelopmentDependencies
            "$($entry.Requirement); $($entry.Groups); $($entry.Require)" | Should -Be '1.0; test ci; false'
            Get-Installed | Should -Be 'oak 1.0.0'
        }

        It 'leaves lib/ alone with -NoInstall' {
            Add-Shard grove/oak.cr -NoInstall

            Get-Locked | Should -Be 'oak 1.2.3'
            'lib' | Should -Not -Exist
        }

        It 'refuses <What>' -ForEach @(
            @{ What = 'a version that is not there'; Command = { Add-Shard grove/oak.cr@9 }; Says = '*its releases are 1.0.0, 1.2.3*' }
            @{ What = 'a misspelt branch'; Command = { Add-Shard grove/oak.cr -Branch mian }; Says = "*Did you mean 'main'?*" }
            @{ What = 'a version with a ref'; Command = { Add-Shard grove/oak.cr@1.0.0 -Tag v1.0.0 }; Says = '*Give only one*' }
            @{ What = 'a ref on a folder'; Command = { Add-Shard $oak.Path -Branch main }; Says = '*is a folder*' }
            @{ What = 'the project itself'; Command = { Add-Shard . }; Says = '*the project itself*' }
            @{ What = 'all when one source fails'; Command = { Add-Shard grove/oak.cr, grove/gone }; Says = '*grove/gone*' }
        ) {
            (Get-Refusal $Command).Message | Should -BeLike $Says
        }

        It 'does not point to a line that was never saved' {
            $elm = New-Repo elm
            Add-Release $elm 1.0.0 (Format-Need $oak 1.0.0)
            Add-Shard grove/oak.cr

            $refusal = Get-Refusal { Add-Shard $elm.Url }

            $refusal.Message | Should -BeLike 'Adding elm failed*elm 1.0.0 requires oak (1.0.0)*'
            $refusal.Message | Should -Not -Match 'shard\.yml:\d'
        }
    }

    Context 'Remove-Shard' {
        BeforeEach {
            $elm = New-Repo elm
            Add-Release $elm 1.0.0 (Format-Need $oak)
        }

        It 'gives back the same bytes, and removes what it orphans' {
            $text = "# mine`r`nname: app`r`nversion: 0.1.0`r`n`r`nlicense: 'MIT' # free`r`n"
            Write-File shard.yml $text
            Add-Shard $elm.Url

            Remove-Shard elm | ForEach-Object ToString | Should -Be 'elm Removed 1.0.0', 'oak Removed 1.2.3'

            Read-File shard.yml | Should -BeExactly $text
            Get-Installed | Should -BeNullOrEmpty
        }

        It 'keeps a shard that another needs, and says who' {
            Add-Shard $elm.Url, grove/oak.cr

            Remove-Shard oak -WarningVariable warnings 3>$null | Should -BeNullOrEmpty

            "$warnings" | Should -BeLike '*because elm needs it*'
            Get-Refusal { Remove-Shard oak } | Should -BeLike '*Id=ShardNotDirect*because elm needs it*'
        }

        It 'removes only the piped shards that -Name chooses' {
            Add-Shard $elm.Url, grove/oak.cr

            Get-Shard | Remove-Shard e*

            Get-Locked | Should -Be 'oak 1.2.3'
        }

        It 'never takes no name for all' {
            Add-Shard $elm.Url

            (Get-Refusal { Remove-Shard }).Id | Should -Be InvalidArgument
            (Get-Refusal { Remove-Shard -Name @() }).Id | Should -BeLike 'ParameterArgument*'
            (Get-Refusal { Remove-Shard elk }).Message | Should -BeLike "*Did you mean 'elm'?*"
        }
    }

    Context 'Find-Shard' {
        It 'gives the newest release, or those that are asked for' {
            $commit = Add-Release $oak 1.10.0 -Extra "description: A tree`nlicense: MIT`ncrystal: '>= 1.0'`n"
            Add-Release $oak 2.0.0-rc1

            Find-Shard grove/oak.cr | ForEach-Object { "$_|$($_.Commit)|$($_.Description)|$($_.License)|$($_.Crystal)" } | Should -Be "oak 1.10.0|$commit|A tree|MIT|>= 1.0"
            "$((Find-Shard grove/oak.cr -AllVersions -Prerelease).Version)" | Should -Be '2.0.0-rc1 1.10.0 1.2.3 1.0.0'
            "$(Find-Shard grove/oak.cr -Version '< 1.5')" | Should -Be 'oak 1.2.3'
        }

        It 'pipes into Add-Shard, where a version that is given wins' {
            Find-Shard grove/oak.cr -Version 1.0.0 | Add-Shard
            (Get-Shard).Requirement | Should -Be '~> 1.0.0'

            Find-Shard grove/oak.cr | Add-Shard -Version '>= 1.1'
            (Get-Shard).Requirement | Should -Be '>= 1.1'
        }
    }
}

BeforeAll {
    Import-Module "$PSScriptRoot/Support/World.psm1"

    function New-Scripted([string] $Name, [string] $Script, [string] $Extra, [string[]] $Needs, [hashtable] $Files = @{}) {
        $repo = New-Repo $Name
        $null = Add-Release $repo 1.0.0 $Needs -Extra "scripts:`n  postinstall: '$Script'`n$Extra" -Files $Files
        $repo
    }
}

Describe 'A postinstall' -Tag Unix {
    BeforeEach { $world = Enter-World }
    AfterEach { Exit-World }

    It 'runs once, after those of its dependencies, and what it changes is no edit' {
        $yew = New-Scripted yew 'echo yew >> ~/log'
        $ash = New-Scripted ash 'echo ash >> ~/log; echo >> src/ash.cr; echo >> lib/yew/src/yew.cr; rm shard.yml' -Needs (Format-Need $yew)
        Set-Project (Format-Need $ash)

        $null = (Install-Shard), (Install-Shard)

        Get-Content "$env:HOME/log" | Should -Be yew, ash
        Test-ShardLock -Quiet | Should -BeTrue
    }

    It 'shows its output and leaves the earlier state when it fails' {
        $oak = New-Scripted oak 'mkdir bin; echo one > bin/tool' 'executables: [tool]'
        Set-Project (Format-Need $oak)
        $null = Install-Shard
        $null = Add-Release $oak 2.0.0 -Extra "scripts:`n  postinstall: printf 'no \033[2Jluck' >&2; exit 3"

        $refusal = Get-Refusal { Update-Shard }

        $refusal.Id | Should -Be PostinstallFailed
        $refusal.Message | Should -BeLike '*no luck*exited with 3*'
    }

    It 'is shown by -WhatIf, and runs on the next install that allows it' {
        Set-Project (Format-Need (New-Scripted oak 'mkdir bin; echo one > bin/tool' 'executables: [tool]'))

        (Install-Shard -WhatIf).Postinstall | Should -BeLike 'mkdir bin*'
        Get-ChildItem -Force -Name | Should -Be shard.yml
        $null = Install-Shard -SkipPostinstall
        'bin/tool' | Should -Not -Exist
        $null = Install-Shard

        Get-Content bin/tool | Should -Be one
    }

    It 'runs only once the line from the warning is under trusted_scripts' {
        $need = Format-Need (New-Scripted oak 'touch ran')
        Set-Project $need -Extra "trusted_scripts:`n"

        $null = Install-Shard -WarningVariable warning 3>$null
        'lib/oak/ran' | Should -Not -Exist
        Set-Project $need -Extra "trusted_scripts:`n$([regex]::Match("$warning", '(?m)^  - \S+'))`n"
        $null = Install-Shard

        'lib/oak/ran' | Should -Exist
    }

    It 'can run shards install without disturbing the lib/ around it' {
        $elm, $fir = (New-Repo elm 1.0.0, 2.0.0), (New-Repo fir 1.0.0)
        $oak = New-Repo oak
        $null = Add-Release $oak 1.0.0 (Format-Need $elm) (Format-Need $fir) "scripts:`n  postinstall: shards install"
        Set-Project (Format-Need $oak), (Format-Need $elm 1.0.0)

        $null = Install-Shard

        Get-Installed | Should -Be 'elm 1.0.0, oak 1.0.0'
        Get-Installed lib/oak | Should -Be 'elm 1.0.0, fir 1.0.0'
        Test-ShardLock -Quiet | Should -BeTrue
    }

    It 'can build an executable with shards build' -Tag Crystal {
        $files = @{ 'src/tool.cr' = "require `"elm`"`nputs 42" }
        Set-Project (Format-Need (New-Scripted oak 'shards build' "executables: [tool]`ntargets:`n  tool:`n    main: src/tool.cr" (Format-Need (New-Repo elm 1.0.0)) $files))

        $null = Install-Shard

        ./bin/tool | Should -Be 42
    }
}

Describe 'Executables' {
    BeforeEach {
        $world = Enter-World
        $oak = New-Repo oak
        $null = Add-Release $oak 1.0.0 -Extra 'executables: [tool]' -Files @{ 'bin/tool' = 'one' }
        Set-Project (Format-Need $oak)
    }
    AfterEach { Exit-World }

    It 'follow their shard, and a file that was in the way is saved' {
        Write-File bin/tool mine

        $null = Install-Shard 3>$null
        Get-ChildItem .shards/edits -Recurse -File | Get-Content | Should -Be mine
        Remove-Item bin/tool
        $null = Install-Shard
        Read-File bin/tool | Should -Be one
        $null = Remove-Shard oak

        'bin/tool' | Should -Not -Exist
    }

    It 'must exist' {
        $null = Add-Release $oak 2.0.0 -Extra 'executables: [absent]'

        (Get-Refusal { Install-Shard }).Id | Should -Be ExecutableNotFound
    }

    It 'are never copied through a link that leaves the shard' -Tag Unix {
        $null = New-Item "$($oak.Path)/bin/out" -ItemType SymbolicLink -Target $env:GIT_CONFIG_GLOBAL
        $null = Add-Release $oak 2.0.0 -Extra 'executables: [out]'

        (Get-Refusal { Install-Shard }).Id | Should -Be UnsafeInput
    }
}

Describe 'The crystal requirement' {
    BeforeEach { $world = Enter-World }
    AfterEach { Exit-World }

    It 'warns, and has no say in the version' {
        $oak = New-Repo oak 1.0.0
        $null = Add-Release $oak 2.0.0 -Extra 'crystal: ">= 9.0"'
        Set-Project (Format-Need $oak)

        $null = Install-Shard -WarningVariable warning 3>$null

        "$warning" | Should -BeLike '*"oak" may be incompatible with Crystal 1.6.0*'
        Get-Installed | Should -Be 'oak 2.0.0'
    }
}

BeforeAll {
    Import-Module "$PSScriptRoot/Support/World.psm1"

    function Invoke-Shards([string[]] $Words) {
        $text = & (Join-Path $world.Checkout bin ($IsWindows ? 'shards.cmd' : 'shards')) @Words 2>&1
        [pscustomobject]@{ ExitCode = $LASTEXITCODE; Lines = @($text | ForEach-Object { "$_" }) }
    }

    # A compiler that notes its arguments, one a line, since those are what these tests are about.
    function Use-RecordingCompiler {
        Write-File "$($world.Root)/compiler" "#!/bin/sh`nprintf '%s\n' `"`$@`" > '$($world.Root)/arguments'`n"
        chmod +x "$($world.Root)/compiler"
        $env:CRYSTAL = "$($world.Root)/compiler"
    }
}

Describe 'The shards command' {
    BeforeEach { $world = Enter-World }
    AfterEach { Exit-World }

    It 'installs by default, with the messages of shards' {
        $oak = New-Repo oak 1.0.0
        Set-Project (Format-Need $oak)

        (Invoke-Shards).Lines | Should -Be 'I: Resolving dependencies', "I: Fetching $($oak.Url)", 'I: Installing oak (1.0.0)', 'I: Writing shard.lock'
        (Invoke-Shards install).Lines | Should -Be 'I: Resolving dependencies', 'I: Using oak (1.0.0)'
        (Invoke-Shards check).Lines | Should -Be 'I: Dependencies are satisfied'
        (Invoke-Shards install, -q).Lines | Should -BeNullOrEmpty
    }

    It 'adds, explains, lists and removes' {
        $elm = New-Repo elm 1.0.0
        $oak = New-Repo oak -Hosted
        $null = Add-Release $oak 1.2.3 (Format-Need $elm '~> 1.0')

        (Invoke-Shards add, grove/oak, --development).ExitCode | Should -Be 0

        Read-File shard.yml | Should -BeLike "*development_dependencies:`n  oak:`n    github: grove/oak`n    version: ~> 1.2.3`n"
        (Invoke-Shards why, elm).Lines | Should -Be 'app > oak > elm 1.0.0 (~> 1.0)'
        (Invoke-Shards list, --tree).Lines | Should -Be 'Shards installed:', '  * oak (1.2.3)', '    * elm (1.0.0)'
        (Invoke-Shards remove, oak).ExitCode | Should -Be 0
        Get-Installed | Should -BeNullOrEmpty
    }

    It 'updates a named shard with what only it needs, where Update-Shard moves it alone' {
        $elm, $ash = (New-Repo elm 1.0.0), (New-Repo ash 1.0.0)
        $oak = New-Repo oak
        $null = Add-Release $oak 1.0.0 (Format-Need $elm)
        'one', 'two' | ForEach-Object { Set-Project (Format-Need $oak), (Format-Need $ash) -Folder $_ }
        $null = Install-Shard one, two
        $null = (Add-Release $oak 1.1.0 (Format-Need $elm)), (Add-Release $elm 1.1.0), (Add-Release $ash 1.1.0)

        $null = Update-Shard oak -Path two
        Set-Location one
        (Invoke-Shards outdated).Lines | Should -Contain '  * elm (installed: 1.0.0, available: 1.1.0)'
        $null = Invoke-Shards update, oak

        Get-Locked | Should -Be 'ash 1.0.0, elm 1.1.0, oak 1.1.0'
        Get-Locked ../two | Should -Be 'ash 1.0.0, elm 1.0.0, oak 1.1.0'
    }

    It 'keeps a locked shard when an older release of a new one fits it' {
        $elm = New-Repo elm 1.0.0
        Set-Project (Format-Need $elm)
        $null = Install-Shard
        $oak = New-Repo oak
        $null = (Add-Release $elm 2.0.0), (Add-Release $oak 1.0.0 (Format-Need $elm 1.0.0)), (Add-Release $oak 2.0.0 (Format-Need $elm 2.0.0))
        Set-Project (Format-Need $oak), (Format-Need $elm)

        $null = Invoke-Shards install

        Get-Installed | Should -Be 'elm 1.0.0, oak 1.0.0'
    }

    It 'never lets lib/ leave a frozen lock' {
        $oak = New-Repo oak 1.0.0
        Set-Project (Format-Need $oak)
        $null = (Install-Shard), (Add-Release $oak 1.1.0)

        (Invoke-Shards update, --frozen).ExitCode | Should -Be 1

        (Get-Locked), (Get-Installed) | Should -Be 'oak 1.0.0', 'oak 1.0.0'
    }

    It 'prints a lock without writing it' {
        Set-Project (Format-Need (New-Repo oak 1.0.0))

        (Invoke-Shards lock, --print, -q).Lines | Should -Contain '    version: 1.0.0'
        'shard.lock' | Should -Not -Exist
    }

    It 'prints the version alone, from any folder of a shard' {
        Write-File shard.yml "name: app`nversion: 1.10`n"
        Write-File src/deep/app.cr ''

        (Invoke-Shards version, src/deep).Lines | Should -Be '1.10'
    }

    It 'refuses <Words>' -ForEach @(
        @{ Words = 'instal'; Says = "*Unknown command: instal*Did you mean 'install'*" }
        @{ Words = 'install', '--frozn'; Says = "*Invalid option: --frozn*Did you mean '--frozen'*" }
        @{ Words = 'install', '--tree'; Says = '*Invalid option: --tree*' }
        @{ Words = 'install', 'kemalcr/kemal'; Says = '*shards add kemalcr/kemal*' }
        @{ Words = 'install', '--jobs=many'; Says = '*takes a number*' }
    ) {
        Set-Project
        $result = Invoke-Shards $Words

        $result.ExitCode | Should -Be 1
        "$($result.Lines)" | Should -BeLike $Says
        'shard.lock' | Should -Not -Exist
    }

    It 'takes flags from SHARDS_OPTS, and passes over those of other commands' {
        Set-Project (Format-Need (New-Repo oak 1.0.0)) -Development (Format-Need (New-Repo elm 1.0.0))
        $env:SHARDS_OPTS = '--release "--without-development"'

        (Invoke-Shards install).ExitCode | Should -Be 0
        Get-Installed | Should -Be 'oak 1.0.0'
    }

    It 'hands the compiler its options whole and in order, <Route>' -Tag Unix -ForEach @(@{ Route = 'on .NET' }, @{ Route = 'inside pwsh' }) {
        Set-Project -Extra "targets:`n  app:`n    main: src/app.cr`n"
        Use-RecordingCompiler
        $options = '--link-flags=-Wl,-rpath:/x', '-D', 'fast', '--release', '--link-flags', '-L a b', '-Dx:'
        $words = @('build') + $options[0..2] + 'app', '--frozen' + $options[3..6]

        if ($Route -eq 'on .NET') {
            $null = Invoke-Shards $words
        }
        else {
            $program, $first = Get-PwshCommand
            $null = & $program @($first) -NoProfile -File "$($world.Checkout)/assemblies/Start-Shards.ps1" @words
        }

        Get-Content "$($world.Root)/arguments" | Select-Object -Skip 3 | Should -Be (@('src/app.cr', '--no-color') + $options)
    }

    It 'runs a target with its arguments, and ends with its exit code' -Tag Crystal {
        Set-Project -Extra "targets:`n  app:`n    main: src/app.cr`n"
        Write-File src/app.cr 'puts ARGV.join("|"); exit 5'

        $result = Invoke-Shards run, -q, '--', --help, 'a b'

        $result.Lines | Should -Be '--help|a b'
        $result.ExitCode | Should -Be 5
    }

    It 'runs shards-NAME for a command of its own' -Tag Unix {
        Write-File "$($world.Root)/tools/shards-plant" "#!/bin/sh`necho `"`$@`"; exit 3`n"
        chmod +x "$($world.Root)/tools/shards-plant"
        $env:PATH = "$($world.Root)/tools:$env:PATH"

        $result = Invoke-Shards plant, --help, oak

        $result.Lines | Should -Be '--help oak'
        $result.ExitCode | Should -Be 3
    }
}

BeforeAll { Import-Module "$PSScriptRoot/Support/World.psm1" }

Describe 'Build-Shard and Invoke-Shard' {
    BeforeEach {
        $world = Enter-World
        'shards', 'app/shard.yml', 'app/shard.lock', 'app/src' | ForEach-Object { Copy-Item -LiteralPath "$($world.Checkout)/examples/greeter/$_" "../$_" -Recurse }
    }
    AfterEach { Exit-World }

    It 'installs the example, builds it, and returns the program' -Tag Crystal {
        $program = Build-Shard -Frozen

        $program.BaseName | Should -Be hello
        & $program Ada | Should -Be 'Hello, Ada!'
    }

    It 'passes options and arguments whole, and fails with the program' -Tag Crystal {
        Write-File src/hello.cr 'puts {{ flag?(:loud) }}; p ARGV; exit 3'

        $lines = Invoke-Shard hello 'a b' '' --x=y:z 1.10 -CompilerOption '-D', loud -ErrorAction SilentlyContinue -ErrorVariable failures

        $lines | Should -Be 'true', '["a b", "", "--x=y:z", "1.10"]'
        "$($failures.FullyQualifiedErrorId) $LASTEXITCODE" | Should -BeLike 'ProgramFailed,* 3'
    }

    It 'gives the place of a compile error' -Tag Crystal {
        Write-File src/hello.cr "`ndef ("

        { Build-Shard -ErrorAction Stop } | Should -Throw '*hello failed to compile*hello.cr:2:*' -ErrorId 'BuildFailed,*'
    }

    It 'starts the compiler that CRYSTAL names' {
        $env:CRYSTAL = Join-Path $world.Root no-crystal

        { Build-Shard -ErrorAction Stop } | Should -Throw '*no-crystal*' -ErrorId 'ToolNotFound,*'
    }

    It 'settles the target before it installs' {
        (Get-Refusal { Build-Shard helo }).Message | Should -BeLike "*Did you mean 'hello'?*"
        Write-File shard.yml (Read-File shard.yml).Replace('targets:', "targets:`n  other:`n    main: src/other.cr")

        (Get-Refusal { Invoke-Shard }).Message | Should -BeLike '*several targets: other, hello*'
    }

    It 'names the programs under -WhatIf, and leaves the project alone' {
        $before = Get-Snapshot

        (Build-Shard -WhatIf).BaseName | Should -Be hello

        Get-Snapshot | Should -BeExactly $before
    }
}

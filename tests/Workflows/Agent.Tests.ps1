BeforeDiscovery {
    $agents = @(
        @{ Variable = 'TF_BUILD'; Group = '##\[group\]'; EndGroup = '##\[endgroup\]'; Failure = '##vso\[task\.logissue type=error;'; Warning = '##vso\[task\.logissue type=warning;'; Place = 'sourcepath=[^;]*{0};linenumber={1};' }
        @{ Variable = 'GITHUB_ACTIONS'; Group = '::group::'; EndGroup = '::endgroup::'; Failure = '::error '; Warning = '::warning '; Place = 'file={0},line={1},' }
    )
}

BeforeAll {
    Import-Module "$PSScriptRoot/Support/World.psm1"

    # Text that both agents would obey, at the start of a line and inside one.
    $order = '::set-output name=x::1 ##vso[task.setvariable variable=x]1 ##[error]x'

    # The lines that either agent would take for a command, apart from the annotations and groups that are ours.
    function Get-Obeyed([string] $Log) {
        $ours = '^(##vso\[task\.logissue type=\w+;|##\[(end)?group\]|::(error|warning) (file|title)=|::(end)?group::)'
        ($Log -replace '\e\[[0-9;]*m' -split '[\r\n]') | Where-Object { ($_ -replace $ours, 'ours ') -match '##vso\[|##\[|^\s*::[a-z]' }
    }

    # The log of a pwsh process, by the names that its `route NAME` calls print.
    function Split-Route([string] $Log) {
        $routes = @{}
        $Log -split '(?m)^route: ' | Select-Object -Skip 1 | ForEach-Object { $name, $text = $_ -split '\r?\n', 2; $routes[$name] = $text }
        $routes
    }
}

Describe 'On an agent that sets <Variable>' -ForEach $agents {
    BeforeEach {
        $world = Enter-World
        Set-Item "Env:$Variable" true
        $env:GITHUB_WORKSPACE = $world.App
    }
    AfterEach { Exit-World }

    It 'marks the lines of problems, keeps them out of the pipeline, and fails the step' {
        $oak = New-Repo oak 1.0.0, 2.0.0
        Set-Project (Format-Need $oak '~> 2.0') -Extra "licence: MIT`n"
        Write-File shard.lock "version: 2.0`nshards:`n  oak:`n    git: $($oak.Url)`n    version: 1.0.0`n"

        $step = Invoke-NewSession 'Test-ShardLock -LockOnly | ForEach-Object { "piped $($_.GetType().Name)" }; "went on"'

        $step.ExitCode | Should -Be 1
        $step.Text | Should -Match "(?m)^$Failure$($Place -f 'shard.yml', '[4-6]')"
        $step.Text | Should -Match "(?m)^$Warning$($Place -f 'shard.yml', 7)"
        [regex]::Matches($step.Text, '(?m)^(piped \w+|went on)').Value | Should -Be 'piped ShardVerdict'
    }

    It 'shows the text of a dependency by every route, and never as a command' -Tag Unix {
        $oak, $elm, $ash = (New-Repo oak), (New-Repo elm), (New-Repo ash)
        $coloured = $order.Replace('##', "#`e[0m#").Replace('::s', ":`e[0m:s")
        $files = @{ 'say.txt' = "$order`nbar`r$order`n$coloured`n" }
        $about = "description: `"first\n$order`"`nlicense: '$order'`nauthors: ['$order']`n"
        $null = Add-Release $oak 1.0.0 -Files $files -Extra "${about}scripts:`n  postinstall: |`n    cat say.txt; cat say.txt >&2; : '`n    $order'`n"
        $null = Add-Release $elm 1.0.0 -Files $files -Extra "scripts:`n  postinstall: cat say.txt; exit 1`n"
        $null = Add-Release $ash 1.0.0 -Files @{ 'shard.yml' = "name: ash`nversion: '$order'`ncrystal: '$order'`n" }
        Set-Project (Format-Need $oak) -Extra "targets:`n  app:`n    main: app.cr`n"
        Set-Project (Format-Need $elm) -Folder failing
        'warned', 'warning' | ForEach-Object { Set-Project (Format-Need $ash) -Folder $_ }
        Set-Project (Format-Need $oak) -Folder command
        Write-File invalid/shard.yml "name: app`nversion: 1.0.0`nlicense: '$order'`ndependencies:`n  '$order': 1`n"
        $env:CRYSTAL = Join-Path $world.Root crystal
        Write-File $env:CRYSTAL @"
#!/bin/sh
cat lib/oak/say.txt; cat lib/oak/say.txt >&2
for report; do :; done
case `$1 in
  spec) echo '<testsuite><testcase file="spec/a_spec.cr" line="3" name="$order"><failure message="a&#10;$order"/></testcase></testsuite>' > "`$report"; exit 1 ;;
  build) printf '#!/bin/sh\ncat lib/oak/say.txt; cat lib/oak/say.txt >&2' > "`$3"; chmod +x "`$3"; [ "`$report" != --fail ] ;;
esac
"@
        chmod +x $env:CRYSTAL

        $step = Invoke-NewSession @'
$ErrorActionPreference = 'Continue'
function route($name) { "route: $name" | Out-Host }
function show { $all = @($input); 24, 57, 200 | ForEach-Object { $all | Out-String -Width $_; $all | Format-List * | Out-String -Width $_; $all | Format-Table * -Wrap | Out-String -Width $_ } }
route whatif; Install-Shard -WhatIf | Out-Null
route changes; Install-Shard -WhatIf | show
route script; Install-Shard | Out-Null
route verbose; Remove-Item lib -Recurse; Install-Shard -Verbose 4>&1 | Where-Object Message | Out-Host
route shards; Get-Shard | show
route releases; Find-Shard (Get-Shard).Source | show
route manifest; Get-ShardManifest lib/oak | show
route markdown; Get-Shard | ConvertTo-ShardMarkdown
route json; Get-ShardManifest lib/oak | ConvertTo-Json -Depth 5
route problems; (Test-ShardManifest invalid -ErrorAction Ignore).Problems | show
route warning; Install-Shard warning | Out-Null
route error; Install-Shard failing 2>&1 | Out-Host
route details; Get-Error | Out-Host
route compiler; Build-Shard | Out-Null
route compileError; Build-Shard -CompilerOption '--fail' 2>&1 | Out-Host
route program; Invoke-Shard
route specs; Invoke-ShardSpec 2>&1 | show
'@
        $routes = Split-Route $step.Text
        foreach ($call in @{ command = 'install', '--verbose' }, @{ failing = 'install' }, @{ warned = 'install' }, @{ '.' = 'build' } | ForEach-Object GetEnumerator) {
            Set-Location -LiteralPath (Join-Path $world.App $call.Key)
            $routes["bin/shards in $($call.Key)"] = (& "$($world.Checkout)/bin/shards" @($call.Value) 2>&1) -join "`n"
        }

        $routes.Count | Should -Be 21
        foreach ($route in $routes.GetEnumerator()) {
            $route.Value | Should -Match 'task\.setvariable' "the text should be shown by the route '$($route.Key)'"
            Get-Obeyed $route.Value | Should -BeNullOrEmpty "the route '$($route.Key)' should defuse it"
        }
        Get-Obeyed $order | Should -Not -BeNullOrEmpty
        $routes.script, $routes.error, $routes['bin/shards in command'] | Should -Match "(?ms)^${Group}Postinstall of .*^bar.*^$EndGroup"
        $routes.error, $routes['bin/shards in failing'] | Should -Match "(?ms)^$EndGroup.*^$Failure"
        $routes.specs | Should -Match "(?ms)^${Group}Running the specs.*^$EndGroup.*^$Failure$($Place -f 'spec/a_spec.cr', 3)"
    }
}

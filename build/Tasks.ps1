# The tasks of build.ps1, for Invoke-Build.
param([hashtable] $Tools, [hashtable] $Tally)

$BuildRoot = Split-Path $PSScriptRoot
Import-Module "$PSScriptRoot/Testing.psm1" -Force

# Precompiled code only shortens the first call, so the module is whole without it.
function Add-Precompiled([string] $Runtime) {
    $output = dotnet publish build/Module.csproj --runtime $Runtime --verbosity quiet -p:RunAnalyzers=false
    if ($LASTEXITCODE) {
        Write-Warning "Could not precompile for ${Runtime}, so the first call there will be slower. $($output | Select-Object -First 1)"
    }
}

# Synopsis: Compiles the module into assemblies/, where ShardsPS.psd1 finds it.
task Build {
    remove assemblies
    exec { dotnet publish build/Module.csproj --verbosity quiet -p:RunAnalyzers=false }
    Add-Precompiled (exec { dotnet msbuild build/Tools.csproj -getProperty:NETCoreSdkPortableRuntimeIdentifier })
}

# Synopsis: Installs the shards of examples/greeter/app. This is the default.
task Example Build, {
    Invoke-NewPwsh build/Show-Example.ps1
}

# Synopsis: Runs the analyzers on all code, and checks its formatting.
task Lint {
    exec { dotnet build ShardsPS.sln --configuration Release --verbosity quiet }
    exec { dotnet format ShardsPS.sln --verify-no-changes --no-restore }
}

# Synopsis: Builds, lints, and runs every test. A failure in one part does not stop the next.
task Test Build, ?Lint, {
    $missing = Get-MissingTag
    remove artifacts/test-results
    if ('Node' -notin $missing) {
        exec { npm ci --ignore-scripts --no-audit --no-fund --prefix tests }
    }

    $lint = @{ Failed = (Get-BuildError Lint) ? 1 : 0 }
    foreach ($count in $lint, (Invoke-UnitTest $missing), (Invoke-WorkflowTest $Tools.Pester $missing)) {
        $count.Keys | ForEach-Object { $Tally[$_] += $count[$_] }
    }

    assert (-not $lint.Failed) 'Lint failed: see its messages above.'
    assert (-not $Tally.Failed) 'Some tests failed: see their messages above.'
    assert (-not ($Tally.Skipped -and $IsLinux -and $env:CI -eq 'true')) 'With CI=true on Linux, no test may be skipped.'
}

# Synopsis: Measures the built module.
task Benchmark Build, {
    exec { dotnet run --configuration Release --project tests/ShardsPS.Benchmarks }
}

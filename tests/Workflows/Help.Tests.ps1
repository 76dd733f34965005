BeforeDiscovery {
    $cmdlets = (Import-PowerShellDataFile "$PSScriptRoot/../../ShardsPS.psd1").CmdletsToExport
}

BeforeAll {
    $checkout = Split-Path (Split-Path $PSScriptRoot)
    Import-Module "$checkout/ShardsPS.psd1", "$checkout/build/Reference/Pages.psm1", "$checkout/build/Reference/Model.psm1" -Global

    # Why a piece of code would not run as written: it does not parse, or a command or an argument in it is wrong.
    function Get-BindingFault([string] $Code) {
        $faults = $null
        $ast = [Management.Automation.Language.Parser]::ParseInput($Code, [ref]$null, [ref]$faults)
        $faults | ForEach-Object Message
        foreach ($call in $ast.FindAll({ $args[0] -is [Management.Automation.Language.CommandAst] }, $true)) {
            if (-not (Get-Command $call.GetCommandName() -ErrorAction Ignore)) { "There is no $($call.GetCommandName())."; continue }
            [Management.Automation.Language.StaticParameterBinder]::BindCommand($call).BindingExceptions.Values | ForEach-Object { $_.BindingException.Message }
        }
    }
}

Describe 'Get-Help' {
    It 'describes <_> and each of its parameters, with examples that bind' -ForEach $cmdlets {
        $help = Get-Help $_ -Full
        $described = @($help.parameters.parameter | Where-Object { $_.description.Text } | ForEach-Object name)
        $why = 'the help is made from the /// comments of the cmdlet, by ./build.ps1 Build'

        $help.details.description.Text | Should -Not -BeNullOrEmpty -Because "it needs a <summary>: $why"
        $help.description.Text | Should -Not -BeNullOrEmpty -Because "it needs <remarks>: $why"
        (Get-Command $_).Parameters.Keys | Where-Object { $_ -notin $described + [Management.Automation.Cmdlet]::CommonParameters } |
            Should -BeNullOrEmpty -Because "each parameter needs a <summary>: $why"
        @($help.returnValues.returnValue.type.name) | Should -Be @((Get-Command $_).OutputType.Name)
        $help.examples.example | Should -Not -BeNullOrEmpty -Because "it needs an <example>: $why"
        foreach ($example in $help.examples.example) {
            $example.code | Should -Match "\b$_\b"
            $example.remarks.Text | Should -Not -BeNullOrEmpty
            Get-BindingFault $example.code | Should -BeNullOrEmpty -Because "an example is: $($example.code)"
        }
    }

    It 'would notice the example <_>' -ForEach 'Install-Shard -Frosen', 'Trace-Shard one two', 'Get-Shard | Install-Shards', 'Get-Shard (' {
        Get-BindingFault $_ | Should -Not -BeNullOrEmpty
    }

    It 'has an overview, which names only cmdlets that exist' {
        $named = [regex]::Matches((Get-Help about_ShardsPS | Out-String), '\b[A-Z]\w+-Shard(?!sCommand)\w*').Value

        $named | Should -Contain Install-Shard
        $named | Where-Object { -not (Get-Command $_ -ErrorAction Ignore) } | Should -BeNullOrEmpty
    }
}

Describe 'The reference pages' {
    It 'explain every property and error id' {
        (Get-TypeModel).Properties | Where-Object { -not $_.Description } | ForEach-Object Name | Should -BeNullOrEmpty -Because 'each needs a <summary>'
        Get-ErrorModel | Where-Object { -not $_.Meaning } | ForEach-Object Id | Should -BeNullOrEmpty -Because 'each needs a line in build/Reference/Errors.psd1'
    }

    It 'are up to date' {
        $pages = Get-ReferencePage
        $committed = @{}
        Get-ChildItem -LiteralPath "$checkout/docs/cmdlets" | ForEach-Object { $committed[$_.Name] = [IO.File]::ReadAllText($_.FullName) }

        @($pages.Keys) + @($committed.Keys) | Sort-Object -Unique | Where-Object { $pages[$_] -cne $committed[$_] } |
            Should -BeNullOrEmpty -Because './build.ps1 Help refreshes docs/cmdlets/'
    }
}

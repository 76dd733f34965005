BeforeAll { Import-Module "$PSScriptRoot/Support/World.psm1" }

Describe 'Looking at an installed project' {
    BeforeAll {
        $world = Enter-World
        $elm = New-Repo elm -Hosted
        Add-Release $elm 1.9.0 -Extra "license: MIT`n"
        $oak = New-Repo oak -Hosted
        Add-Release $oak 1.0.0 (Format-Need $elm '~> 1.0')
        $ash = New-Repo ash -Hosted
        Add-Commit $ash 0.1.0 (Format-Need $elm '>= 1.2')
        Set-Project (Format-Need $oak '~> 1.0' @{ group = 'web' }) (Format-Need $ash -Keys @{ branch = 'main' }) "targets:`n  server:`n    main: src/server.cr`n"
        $changes = Install-Shard -WithGroup web
        Add-Release $elm 1.10.0
        Add-Release $elm 2.0.0

        function Get-Completion([string] $Line) { (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText }
    }
    AfterAll { Exit-World }

    It 'Get-Shard describes each locked shard once' {
        Get-Shard | ForEach-Object { "$($_.Name)|$($_.Requirement)|$($_.IsDirect)|$($_.Depth)|$($_.Groups)|$($_.RequiredBy)|$($_.Dependencies)|$($_.License)|$($_.IsInstalled)" } | Should -Be @(
            'ash|branch main|True|1|development|app|elm||False'
            'elm|>= 1.2, ~> 1.0|False|2|web development|ash oak||MIT|True'
            'oak|~> 1.0|True|1|web|app|elm||True'
        )
        (Get-Shard oak).InstallPath | Should -Be (Join-Path $world.App lib oak)
    }

    It 'Get-Shard <Pattern> gives <Names>' -ForEach @(
        @{ Pattern = 'OAK'; Names = 'oak' }, @{ Pattern = '*a*'; Names = 'ash oak' }, @{ Pattern = '[a-f]??'; Names = 'ash elm' }, @{ Pattern = '[xo]a'; Names = '' }
    ) {
        "$((Get-Shard $Pattern).Name)" | Should -Be $Names
    }

    It 'Get-Shard -Tree gives each edge, depth first, and shows it indented' {
        Get-Shard -Tree | ForEach-Object { "$($_.Depth) $($_.Name) $($_.Requirement)" } | Should -Be '1 oak ~> 1.0', '2 elm ~> 1.0', '1 ash branch main', '2 elm >= 1.2'
        Get-Shard -Tree -WithoutDevelopment | Out-String -Width 80 | Should -Match '(?m)^oak +1\.0\.0 .*\n  elm +1\.9\.0 '
    }

    It 'Trace-Shard gives each way to a named or piped shard' {
        Trace-Shard elm | ForEach-Object { "$_ $($_.Requirement)" } | Should -Be 'app > oak > elm ~> 1.0', 'app > ash > elm >= 1.2'
        "$(Get-Shard oak | Trace-Shard)" | Should -Be 'app > oak'
        (Get-Refusal { Trace-Shard elk }).Message | Should -BeLike "*Did you mean 'elm'?*"
    }

    It 'completes <Line>' -ForEach @(
        @{ Line = 'Update-Shard '; Words = 'ash', 'elm', 'oak' }
        @{ Line = 'Remove-Shard '; Words = 'ash', 'oak' }
        @{ Line = 'Trace-Shard -Path ../app -Name e'; Words = 'elm' }
        @{ Line = 'Install-Shard -WithGroup w'; Words = 'web' }
        @{ Line = 'Build-Shard '; Words = 'server' }
    ) {
        Get-Completion $Line | Should -Be $Words
    }

    It 'gives <Type> objects that suit JSON, CSV, Markdown and 80 columns' -ForEach @(
        @{ Type = 'ShardChange'; Rows = { $changes } }
        @{ Type = 'Shard'; Rows = { Get-Shard } }
        @{ Type = 'OutdatedShard'; Rows = { Get-ShardOutdated } }
        @{ Type = 'ShardChain'; Rows = { Trace-Shard elm } }
        @{ Type = 'ShardRelease'; Rows = { Find-Shard grove/elm -AllVersions } }
    ) {
        $objects = @(& $Rows)

        $objects[0].GetType().Name | Should -Be $Type
        ($objects | ConvertTo-Json -WarningAction Stop | ConvertFrom-Json).Name | Should -Be $objects.Name
        $objects | ConvertTo-Csv | Should -Not -Match 'ShardsPS\.|System\.'
        $objects | ConvertTo-ShardMarkdown | Should -BeLike '| Name |*| elm |*'
        $objects | Out-String -Width 80 | Should -Match '(?m)^-+ +-+.*\n(.*\n)*.*1\.(9|10)\.0'
        $fromJob = [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($objects[-1]))
        $fromJob | Out-String -Width 80 | Should -BeExactly ($objects[-1] | Out-String -Width 80)
    }

    It 'keeps kinds as words, versions as Text and lists joined' {
        $row = Get-ShardOutdated elm

        $row | ConvertTo-Json | ConvertFrom-Json | ForEach-Object { "$($_.UpdateKind) $($_.Wanted.Text) $($_.BlockedBy)" } | Should -Be 'Minor 1.10.0 oak (~> 1.0)'
        (Get-Shard elm | ConvertTo-Csv | ConvertFrom-Csv).RequiredBy | Should -Be 'ash, oak'
    }

    It 'compares and sorts versions as versions' {
        $wanted = (Get-ShardOutdated elm).Wanted

        ($wanted -gt '1.9'), ($wanted -eq '1.10'), ($wanted -gt [version]'1.9'), ($wanted -gt '1.10.0-rc1'), ($wanted -lt 2) | Should -Not -Contain $false
        "$((Find-Shard grove/elm -AllVersions | Sort-Object Version).Version)" | Should -Be '1.9.0 1.10.0 2.0.0'
    }

    It 'Export-ShardSbom writes both formats' {
        $cyclone = Export-ShardSbom $TestDrive/app.cdx.json -Format CycloneDX | Get-Content -Raw | ConvertFrom-Json
        $spdx = Export-ShardSbom $TestDrive/app.spdx.json | Get-Content -Raw | ConvertFrom-Json

        $cyclone.components.purl | Should -Contain 'pkg:github/grove/oak@v1.0.0'
        ($cyclone.components | Where-Object scope -EQ excluded).name | Should -Be ash
        $spdx.packages.name | Sort-Object | Should -Be app, ash, elm, oak
    }

    It 'Export-ShardGraph writes <File> as <Start>' -ForEach @(
        @{ File = 'graph.svg'; Start = '<svg'; More = @{} }
        @{ File = 'new/graph.dot'; Start = 'digraph'; More = @{} }
        @{ File = 'graph.txt'; Start = 'graph LR'; More = @{ Format = 'Mermaid' } }
    ) {
        Export-ShardGraph "TestDrive:/$File" @More | Get-Content -Raw | Should -BeLike "*$Start*elm*1.9.0*"
    }

    It 'Export-ShardGraph refuses an extension that names no format' {
        (Get-Refusal { Export-ShardGraph graph.png }).Id | Should -Be InvalidArgument
    }
}

BeforeAll { Import-Module "$PSScriptRoot/Support/World.psm1" }

Describe 'Manifests' {
    BeforeEach { $world = Enter-World }
    AfterEach { Exit-World }

    It 'New-ShardManifest names the shard after its folder, and never overwrites' {
        "$(New-ShardManifest 'Crystal Café [2]')" | Should -Be 'cafe-2 0.1.0'

        (Get-Refusal { New-ShardManifest 'Crystal Café [2]' }).Id | Should -Be ManifestExists
        (Get-Refusal { New-ShardManifest -Name 'My App' }).Message | Should -BeLike '*my-app*'
    }

    It 'Get-ShardManifest has a property for each key' {
        Write-File shard.yml "name: shop`nversion: 1.10`nauthors: [A, B]`ndevelopment_dependencies:`n  oak: {github: grove/oak, branch: next}`ntargets:`n  shop: {main: src/shop.cr}`n"

        $manifest = Get-ShardManifest

        "$manifest $($manifest.Authors) $($manifest.Targets.shop) $($manifest.DevelopmentDependencies.Requirement)" | Should -Be 'shop 1.10 A B src/shop.cr branch next'
        $manifest.Path | Should -Be (Join-Path $world.App shard.yml)
    }

    It 'Test-ShardManifest passes a sound library' {
        $oak = New-Repo oak
        Add-Release $oak 1.0.0 -Extra "license: MIT`n"

        (Test-ShardManifest $oak.Path -WarningAction Stop).IsValid | Should -BeTrue
    }

    It 'Test-ShardManifest reports <Code>' -ForEach @(
        @{ Code = 'VersionDisagreesWithTag'; Tag = 'v1.1.0' }
        @{ Code = 'TagWithoutV'; Tag = '1.0.0' }
        @{ Code = 'PathDependencyInLibrary'; Extra = "dependencies:`n  elm:`n    path: ../elm`n" }
        @{ Code = 'TargetMainMissing'; Extra = "targets:`n  tool:`n    main: src/tool.cr`n" }
        @{ Code = 'ManifestInvalid'; Extra = 'authors: [' }
    ) {
        $oak = New-Repo oak
        Add-Commit $oak 1.0.0 -Extra "license: MIT`n$Extra"
        if ($Tag) { Invoke-Git $oak tag, $Tag }

        $verdict = Test-ShardManifest $oak.Path -ErrorAction SilentlyContinue -ErrorVariable failures

        $verdict.Problems.Code | Should -Be $Code
        $failures | Should -HaveCount 1
        Test-ShardManifest $oak.Path -Quiet -ErrorAction Stop | Should -BeExactly $false
    }
}

Describe 'Files as people save them' {
    BeforeEach {
        $world = Enter-World
        $oak = New-Repo oak '1.1', '1.10'
        $clean = "# café`nname: app`nversion: 0.1.0`ndevelopment_dependencies:`ndependencies:`n  oak:`n    git: $($oak.Url)`n    version: 1.10`n"
    }
    AfterEach { Exit-World }

    It 'reads a manifest, a lock and an override in <Encoding> with CRLF, and edits in kind' -ForEach @(
        @{ Encoding = 'utf8BOM' }, @{ Encoding = 'unicode' }, @{ Encoding = 'windows-1252' }
    ) {
        function Save([string] $Path, [string] $Text) { Set-Content $Path $Text.Replace("`n", "`r`n") -Encoding $Encoding -NoNewline }
        Save shard.yml $clean
        Install-Shard
        Get-Installed | Should -Be 'oak 1.10'
        Save shard.lock (Read-File shard.lock)
        Install-Shard -Frozen | Should -BeNullOrEmpty

        Add-Shard $oak.Url -Version 1.10.0
        Save expected.yml $clean.Replace('version: 1.10', 'version: 1.10.0')
        (Get-FileHash shard.yml).Hash | Should -Be (Get-FileHash expected.yml).Hash

        Save shard.override.yml "# café`ndependencies:`n$(Format-Need $oak 1.1)`n"
        "$(Install-Shard)" | Should -Be 'oak Downgraded 1.1'
    }

    It 'names the cause for <Cause>' -ForEach @(
        @{ Cause = 'a tab'; File = 'shard.yml'; Text = "name: app`nversion: 0.1.0`ndependencies:`n`toak:`n"; Says = '*tab*shard.yml:4*' }
        @{ Cause = 'a duplicate key'; File = 'shard.yml'; Text = "name: app`nversion: 0.1.0`nname: other`n"; Says = '*duplicate*shard.yml:3*' }
        @{ Cause = 'shard.yaml'; File = 'shard.yaml'; Text = "name: app`n"; Says = '*Rename shard.yaml to shard.yml*' }
    ) {
        Write-File $File $Text

        (Get-Refusal { Install-Shard }).Message | Should -BeLike $Says
    }

    It 'warns of a misspelt key and of keys that contradict each other, with their lines' {
        Write-File shard.yml "$clean    branch: main`ntargest:`n"

        Install-Shard -WarningVariable warnings 3>$null

        $warnings -like '*targets*shard.yml:10:*' | Should -HaveCount 1
        $warnings -match 'branch.*shard\.yml:[89]:' | Should -HaveCount 1
    }

    It 'works in a folder with spaces, brackets and accents' {
        $folder = 'my [é] app'
        Write-File "$folder/shard.yml" $clean
        Write-File 'côté [1]/shard.yml' "name: elm`nversion: 0.1.0`n"

        Install-Shard $folder
        Add-Shard './côté [1]' -Path $folder
        Set-Location -LiteralPath $folder

        (Get-Shard).Source | Should -Be '../côté [1]', $oak.Url
        (Get-Shard | Remove-Shard elm).Name | Should -Be elm
        (Export-ShardGraph 'graph [1].dot').Exists | Should -BeTrue
        Get-Item -LiteralPath shard.yml | Test-ShardLock -Quiet | Should -BeTrue
    }
}

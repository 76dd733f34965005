BeforeAll { Import-Module "$PSScriptRoot/Support/World.psm1" }

Describe '-WhatIf' {
    BeforeEach {
        $world = Enter-World
        $oak = New-Repo oak 1.0.0
        $elm = New-Repo elm 1.0.0
        Set-Project (Format-Need $oak '~> 1.0')
        Install-Shard
        Add-Release $oak 1.1.0
        Add-Release $oak 2.0.0
    }
    AfterEach { Exit-World }

    It 'returns what <Name> then does, and leaves the project alone' -ForEach @(
        @{ Name = 'Install-Shard'; Prepare = { Remove-Item lib, .shards, shard.lock -Recurse -Force } }
        @{ Name = 'Update-Shard'; Arguments = { @{ Latest = $true } } }
        @{ Name = 'Update-ShardLock'; Arguments = { @{ Upgrade = $true; Checksum = $true } } }
        @{ Name = 'Add-Shard'; Arguments = { @{ Source = $elm.Url } } }
        @{ Name = 'Remove-Shard'; Arguments = { @{ Name = 'oak' } } }
        @{ Name = 'Remove-ShardUnused'; Prepare = { Write-File lib/stray/x.cr '' } }
        @{ Name = 'New-ShardManifest'; Arguments = { @{ Path = 'tool' } } }
        @{ Name = 'Export-ShardGraph'; Arguments = { @{ Destination = 'out/graph.dot' } } }
    ) {
        if ($Prepare) { & $Prepare }
        $given = $Arguments ? (& $Arguments) : @{}
        $before = Get-Snapshot

        $planned = & $Name @given -WhatIf

        Get-Snapshot | Should -BeExactly $before
        $planned | Should -Not -BeNullOrEmpty
        "$(& $Name @given 3>$null)" | Should -Be "$planned"
        Get-Snapshot | Should -Not -Be $before
    }

    It 'names a script without running it' {
        Add-Release $elm 1.1.0 -Extra "scripts:`n  postinstall: echo ran > ../../ran`n"

        (Add-Shard $elm.Url -WhatIf).Postinstall | Should -Be 'echo ran > ../../ran'

        'ran' | Should -Not -Exist
    }

    It 'follows $WhatIfPreference' {
        $changes = & { $WhatIfPreference = $true; Update-Shard }

        "$changes" | Should -Be 'oak Upgraded 1.1.0'
        Get-Locked | Should -Be 'oak 1.0.0'
    }
}

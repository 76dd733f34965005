BeforeAll {
    Import-Module "$PSScriptRoot/Support/World.psm1"
    function Get-Saved { Get-ChildItem .shards/edits -Recurse -File | Sort-Object Name | ForEach-Object { "$($_.Name) $(Read-File $_)" } }
    function Get-Problems { (Test-ShardLock -ErrorAction Ignore).Problems.Code }
}

Describe 'Changes in lib/' {
    BeforeEach {
        $world = Enter-World
        $oak = New-Repo oak
        $null = Add-Release $oak 1.0.0 -Files @{ 'notes.md' = 'theirs' }
        Set-Project (Format-Need $oak)
        $null = Install-Shard
    }
    AfterEach { Exit-World }

    It 'restores a deleted file, and leaves edited and added ones' {
        Remove-Item lib/oak/src -Recurse
        Write-File lib/oak/notes.md mine
        Write-File lib/oak/more/added.md new
        Get-Problems | Should -Be FileMissing, FileEdited

        (Install-Shard -WarningVariable warning 3>$null).Action | Should -Be Restored

        "$warning" | Should -BeLike '*notes.md*-Force*'
        Get-Installed | Should -Be 'oak 1.0.0'
        Get-Content lib/oak/notes.md, lib/oak/more/added.md | Should -Be mine, new
        Get-Problems | Should -Be FileEdited
    }

    It 'sees an edit that keeps the size and the time' -Skip:(-not $IsLinux) {
        touch -r lib/oak/notes.md then
        Write-File lib/oak/notes.md THEIRS
        touch -r then lib/oak/notes.md

        Get-Problems | Should -Be FileEdited
    }

    It 'saves edited and added files before <_>' -ForEach 'Install-Shard -Force', 'Update-Shard', 'Remove-Shard oak' {
        Write-File lib/oak/notes.md mine
        Write-File lib/oak/src/added.cr new
        $null = Add-Release $oak 2.0.0

        $warning = & ([scriptblock]::Create($_)) 3>&1 | Where-Object { $_ -is [Management.Automation.WarningRecord] }

        "$warning" | Should -BeLike '*saved in .shards/edits/oak/*'
        Get-Saved | Should -Be 'added.cr new', 'notes.md mine'
        'lib/oak/src/added.cr' | Should -Not -Exist
        Test-ShardLock -Quiet | Should -BeTrue
    }

    It 'takes out an added file under -Force, even a pipe' -Tag Unix {
        mkfifo lib/oak/pipe

        (Install-Shard -Force 3>$null).Action | Should -Be Restored

        'lib/oak/pipe' | Should -Not -Exist
        Install-Shard -Force | Should -BeNullOrEmpty
    }

    It 'keeps an edit from other projects, and finds it again without its records' {
        Write-File lib/oak/notes.md mine
        Write-File .shards/installed damaged
        Set-Project (Format-Need $oak) -Folder ../other

        $null = Install-Shard ../other

        Read-File ../other/lib/oak/notes.md | Should -Be theirs
        Get-Problems | Should -Be FileEdited
    }

    It 'deletes a link and not what it points to' -Tag Unix {
        Write-File ../outside/precious kept
        $null = New-Item "$($oak.Path)/out" -ItemType SymbolicLink -Target "$($world.Root)/outside"
        $null = (Add-Release $oak 2.0.0), (Update-Shard)
        (Get-Item lib/oak/out).LinkTarget | Should -Be "$($world.Root)/outside"

        $null = Remove-Shard oak

        Read-File ../outside/precious | Should -Be kept
    }

    It 'warns of a submodule' {
        Invoke-Git $oak update-index, --add, --cacheinfo, "160000,$('1' * 40),vendor/c"
        Invoke-Git $oak commit, --quiet, --amend, --no-edit
        Set-Project (Format-Need $oak -Keys @{ branch = 'main' })

        $null = Update-Shard -WarningVariable warning 3>$null

        "$warning" | Should -BeLike '*submodule*vendor/c*'
        'lib/oak/vendor/c' | Should -Exist
    }
}

Describe 'What an install writes beside the shards' {
    BeforeEach { $world = Enter-World }
    AfterEach { Exit-World }

    It 'reports and restores <_>' -ForEach 'bin/saw', 'lib/_shards/web.cr' {
        $oak = New-Repo oak
        $null = Add-Release $oak 1.0.0 -Extra "executables:`n  - saw`n" -Files @{ 'bin/saw' = 'saw' }
        Set-Project (Format-Need $oak -Keys @{ group = 'web' })
        $null = Install-Shard
        Remove-Item $_

        (Test-ShardLock -ErrorAction Ignore).Problems.Code | Should -Be FileMissing

        $null = Install-Shard
        Test-ShardLock -Quiet | Should -BeTrue
    }
}

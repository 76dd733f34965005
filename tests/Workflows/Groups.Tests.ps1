BeforeAll { Import-Module "$PSScriptRoot/Support/World.psm1" }

Describe 'Groups' {
    BeforeEach {
        $world = Enter-World
        function New-Shard([string] $Name, [string] $Keys, [string[]] $Needs) {
            Write-File ../$Name/shard.yml (Format-Manifest $Name 1.0.0 $Needs)
            Write-File ../$Name/src/$Name.cr "puts `"$Name`""
            "  $($Name): {path: ../$Name$Keys}"
        }
        $needs = @(
            New-Shard core
            New-Shard router ', group: web' '  http: {path: ../http}'
            New-Shard http ', group: "web, admin"'
            New-Shard tasks ', group: admin, require: tasks/cli'
            New-Shard quiet ', group: admin, require: false'
        )
        Write-File ../tasks/src/cli.cr 'puts "tasks/cli"'
        Set-Project $needs (New-Shard lint)
    }
    AfterEach { Exit-World }

    It 'installs <Names> for <Option>, and locks every group' -ForEach @(
        @{ Option = '-WithGroup web'; Choice = @{ WithGroup = 'web' }; Names = 'core http router' }
        @{ Option = '-WithoutGroup admin'; Choice = @{ WithoutGroup = 'admin' }; Names = 'core http lint router' }
    ) {
        Install-Shard @Choice

        "$((Get-Shard | Where-Object IsInstalled).Name)" | Should -Be $Names
        "$((Get-Shard @Choice).Name)" | Should -Be $Names
        Test-ShardLock @Choice -Quiet | Should -BeTrue
        Test-ShardLock -Quiet | Should -BeFalse
        Test-ShardLock -LockOnly -Quiet | Should -BeTrue
    }

    It 'refuses a misspelt group' {
        Get-Refusal { Install-Shard -WithGroup wbe } | Should -BeLike "*Id=GroupNotFound*Did you mean 'web'?*"
    }

    It 'keeps lib/_shards through a prune, and only while the manifest has groups' {
        Install-Shard
        Remove-ShardUnused | Should -BeNullOrEmpty
        (Get-ChildItem lib/_shards).BaseName | Should -Be admin, all, default, development, web

        Set-Project $needs[0]
        Install-Shard

        'lib/_shards' | Should -Not -Exist
    }

    It 'writes files that the compiler takes, with dependencies first' -Tag Crystal {
        Install-Shard
        Write-File main.cr "require `"_shards/web`"`nputs `"|`"`nrequire `"_shards/all`"`n"

        "$(crystal run main.cr)" | Should -Be 'http router | core tasks/cli lint'
    }
}

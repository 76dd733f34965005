BeforeAll {
    Import-Module "$PSScriptRoot/Support/World.psm1", "$PSScriptRoot/Support/AzureDevOps.psm1", "$PSScriptRoot/Support/Pipeline.psm1"
    $checkout = (Resolve-Path -LiteralPath "$PSScriptRoot/../..").ProviderPath

    # The agent's copy of ShardsPS holds only what the package does.
    $module = New-Item "$TestDrive/agent/ShardsPS" -ItemType Directory
    'ShardsPS.psd1', 'assemblies', 'bin', 'pipelines' | ForEach-Object { Copy-Item -LiteralPath "$checkout/$_" $module -Recurse -ProgressAction SilentlyContinue }

    function Invoke-Template([string] $Name, [hashtable] $Parameters = @{}) {
        Invoke-Step (Expand-Template "$checkout/pipelines/$Name.yml" $Parameters) $server.Token
    }

    function New-ServedRepo([string] $Name, [string[]] $Versions = @(), [string] $Organisation = 'grove') {
        $repo = New-Repo $Name $Versions
        $repo.Url = "$($server.Address)/$Organisation/forest/_git/$Name"
        $repo
    }

    function Set-Lock([Collections.IDictionary] $Versions) {
        $entries = $Versions.GetEnumerator() | ForEach-Object { "  $($_.Key.Name):`n    git: $($_.Key.Url)`n    version: $($_.Value)`n`n" }
        Write-File shard.lock "version: 2.0`nshards:`n$(-join $entries)"
    }

    function Save-Commit { git add --all; git commit --quiet --allow-empty --message Change }

    function Get-Summary($Job) { Read-File ([regex]::Match($Job.Log, 'task\.uploadsummary\]([^\r\n]+)').Groups[1].Value) }

    # Runs one job of update.yml on a clean checkout of main, with the artifact of the job before. Setup has a test of its own.
    function Invoke-UpdateJob([string] $Name, [hashtable] $Parameters = @{}) {
        git reset --quiet --hard
        $job = Expand-Template "$checkout/pipelines/update.yml" $Parameters | Where-Object job -EQ "${Name}ShardUpdates"
        Copy-Item "$env:AGENT_TEMPDIRECTORY/shards-update" $env:PIPELINE_WORKSPACE -Recurse -Force -ErrorAction Ignore
        Invoke-Step $job.steps.Where({ $_.displayName -notlike '* ShardsPS' }) $server.Token
    }
}

Describe 'The pipeline templates' {
    BeforeEach {
        $world = Enter-World
        $server = Start-AzureDevOps "$($world.Root)/repos"
        $env:GIT_ALLOW_PROTOCOL = 'file:http'
        $env:TF_BUILD = 'True'
        $env:PIPELINE_WORKSPACE = $module.Parent.FullName
        $env:AGENT_TEMPDIRECTORY = Join-Path $world.Root temp
        $env:SYSTEM_COLLECTIONURI = "$($server.Address)/grove/"
        $env:SYSTEM_TEAMPROJECTID, $env:BUILD_REPOSITORY_ID, $env:BUILD_REPOSITORY_PROVIDER, $env:BUILD_SOURCEBRANCH = 'forest', 'app', 'TfsGit', 'refs/heads/main'
        git init --quiet --template=
    }
    AfterEach {
        Stop-AzureDevOps $server
        Exit-World
    }

    It 'sets a job up with a cache folder and the shards command' {
        $env:SHARDS_CACHE_PATH = $null

        $job = Invoke-Template setup

        $job.Succeeded | Should -BeTrue $job.Log
        $job.Variables.SHARDSPS_IS_BUILT | Should -BeExactly 'true'
        $job.Variables.SHARDS_CACHE_PATH | Should -Exist
        $job.Log | Should -Match "task\.prependpath\]$([regex]::Escape((Join-Path $module bin)))"
    }

    It 'installs a private shard, and shows the token to nothing but git and the organisation' {
        $oak, $elm = (New-ServedRepo oak), (New-ServedRepo elm 1.0.0 grove-public)
        $null = Add-Release $oak 1.0.0 -Extra "scripts:`n  postinstall: $($IsWindows ? 'set' : 'env') > environment.txt`n"
        $folder = 'it''s $x; here'
        Set-Project (Format-Need $oak), (Format-Need $elm) -Folder $folder
        Set-Lock @{ $oak = '1.0.0'; $elm = '1.0.0' }
        Move-Item shard.lock $folder
        $env:GIT_CONFIG_COUNT, $env:GIT_CONFIG_KEY_0, $env:GIT_CONFIG_VALUE_0 = '1', 'http.extraheader', 'X-Team: forest'

        $job = Invoke-Template install @{ path = $folder }

        $job.Succeeded | Should -BeTrue $job.Log
        Get-Installed $folder | Should -Be 'elm 1.0.0, oak 1.0.0'
        $job.Variables.SHARDSPS_CACHE_KEY | Should -Match '^[0-9A-F]{64}$'
        $server.Requests | Group-Object { "$($_.Line.Split('/')[1]) $($_.HasToken)" } | ForEach-Object Name | Sort-Object | Should -Be 'grove True', 'grove-public False'
        Read-File "$folder/lib/oak/environment.txt" | Should -Match 'GIT_CONFIG_COUNT=1'
        $job.Log | Should -Not -Match $server.Token
        Get-ChildItem $world.Root -Recurse -File -Force | Select-String $server.Token -SimpleMatch | Should -BeNullOrEmpty
    }

    It 'sums up the changes of a pull request, and fails one whose lock is behind' {
        $oak = New-ServedRepo oak 1.0.0, 1.1.0, 2.0.0
        Set-Project (Format-Need $oak '~> 1.0')
        Set-Lock @{ $oak = '1.0.0' }
        Save-Commit
        git switch --quiet --create topic
        Set-Lock @{ $oak = '1.1.0' }
        Save-Commit
        Save-Commit
        git switch --quiet main
        git merge --quiet --no-ff --no-edit topic

        $passed = Invoke-Template gate
        Set-Project (Format-Need $oak '~> 2.0')
        $failed = Invoke-Template gate @{ reference = 'HEAD~9' }

        $passed.Succeeded | Should -BeTrue $passed.Log
        Get-Summary $passed | Should -BeLike '*| oak | Upgraded | 1.0.0 | 1.1.0 |*'
        $failed.Succeeded | Should -BeFalse
        $failed.Log | Should -Match 'task\.logissue type=error;sourcepath=[^;]*shard\.yml;linenumber=\d'
        Get-Summary $failed | Should -BeLike '*could not be compared*'
    }

    Context 'update.yml' {
        BeforeEach {
            $oak, $elm = (New-ServedRepo oak 1.0.0, 1.0.1), (New-ServedRepo elm 1.0.0, 2.0.0)
            Set-Project (Format-Need $oak), (Format-Need $elm)
            Set-Lock ([ordered]@{ $elm = '1.0.0'; $oak = '1.0.0' })
            Save-Commit
            $remote = "$($world.Root)/repos/app"
            git clone --quiet --bare . $remote
            git remote add origin "$($server.Address.Replace('//', '//grove@'))/grove/forest/_git/app"
        }

        It 'opens one pull request, keeps it fresh, and leaves a branch that somebody has worked on' {
            $found = Invoke-UpdateJob Find
            $found.Variables.changed | Should -Be 'true' $found.Log
            $opened = Invoke-UpdateJob Propose

            $opened.Log | Should -Match 'Opened pull request 1'
            $request = $server.PullRequests[0]
            "$($request.sourceRefName) $($request.targetRefName) $($request.title)" | Should -Be 'refs/heads/shards-update/main refs/heads/main Update oak'
            $request.description | Should -BeLike '*| oak | Upgraded | 1.0.0 | 1.0.1 |*'
            git -C $remote diff --numstat main shards-update/main | Should -Be "1`t1`tshard.lock"

            $server.Requests.Clear()
            (Invoke-UpdateJob Propose).Log | Should -Match 'Refreshed pull request 1'
            $server.Requests.Line | Should -Not -Contain 'POST /grove/forest/_git/app/git-receive-pack'

            $refreshed = (Invoke-UpdateJob Find @{ kinds = 'Patch', 'Major' }), (Invoke-UpdateJob Propose)
            $server.PullRequests.title | Should -Be 'Update elm, oak' $refreshed[1].Log
            git -C $remote diff --numstat shards-update/main^ shards-update/main | Should -Be "2`t2`tshard.lock"
            git -C $remote rev-parse shards-update/main^ | Should -Be (git rev-parse main)

            $theirs = git -C $remote commit-tree -p shards-update/main -m 'Adapt to elm 2' 'main^{tree}'
            git -C $remote update-ref refs/heads/shards-update/main $theirs
            (Invoke-UpdateJob Propose).Log | Should -Match 'type=warning\]Somebody has committed'
            git -C $remote rev-parse shards-update/main | Should -Be $theirs
            $found.Log + $opened.Log | Should -Not -Match $server.Token
        }

        It 'does nothing when no update is of an allowed kind, and refuses an unknown kind' {
            $quiet = Invoke-UpdateJob Find @{ kinds = @('Minor') }

            $quiet.Succeeded | Should -BeTrue $quiet.Log
            $quiet.Variables.changed | Should -BeNullOrEmpty
            git status --porcelain --untracked-files=no | Should -BeNullOrEmpty
            (Invoke-UpdateJob Find @{ kinds = @('Pach') }).Log | Should -Match "'kinds' must list"
        }

        It 'fails the job that the pull request waits for when a spec fails with the update' -Tag Unix {
            # In place of the compiler: one example, named by the options, that fails with the version of oak in lib/.
            $env:CRYSTAL = Join-Path $world.Root crystal
            Write-File $env:CRYSTAL @'
#!/bin/sh
echo "<testsuite><testcase file='spec/oak_spec.cr' line='1' name='$3'><failure message='$(cat lib/oak/src/oak.cr)'/></testcase></testsuite>" > "$5"
exit 1
'@
            chmod +x $env:CRYSTAL
            $null = Invoke-UpdateJob Find

            $tested = Invoke-UpdateJob Test @{ specArguments = '--example', 'old oak' }

            $tested.Succeeded | Should -BeFalse
            $tested.Log | Should -Match 'task\.logissue type=error;sourcepath=[^;]*oak_spec\.cr;linenumber=1;.*old oak: # 1\.0\.1'
            ([xml] (Read-File "$env:AGENT_TEMPDIRECTORY/spec-results/app.xml")).testsuite.testcase.name | Should -Be 'old oak'
        }
    }

    Context 'a pull request' {
        BeforeEach {
            Import-Module "$checkout/pipelines/scripts/PullRequest.psm1"
            $env:SYSTEM_ACCESSTOKEN = $server.Token
        }
        AfterEach { Remove-Module PullRequest }

        It 'keeps whole rows of a description that is too long' {
            $rows = 1..400 | ForEach-Object { "| érable$_ | Upgraded |" }

            Set-PullRequest refs/heads/a+b refs/heads/main Update ($rows -join "`n") | Should -Be 'Opened pull request 1.'
            Set-PullRequest refs/heads/a+b refs/heads/main Update ($rows -join "`n") | Should -Be 'Refreshed pull request 1.'

            $kept, $note = $server.PullRequests[0].description -split "`n`n"
            $kept.Length | Should -BeGreaterThan 3800
            $kept -split "`n" | Should -BeExactly $rows[0..($kept.Split("`n").Count - 1)]
            $note | Should -BeLike '*cut short*'
        }

        It 'names the permission that is missing, and not the token' {
            $server.AllowsPullRequests = $false

            $failure = { Set-PullRequest refs/heads/a refs/heads/main Update Text } | Should -Throw "*403*PullRequestContribute*'Contribute to pull requests'*" -PassThru

            $failure | Get-Error | Out-String | Should -Not -Match $server.Token
        }
    }
}

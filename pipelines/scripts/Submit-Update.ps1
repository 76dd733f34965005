# Commits the change that Find-Update.ps1 left to the update's own branch, and opens or refreshes its pull request.
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/Agent.psm1", "$PSScriptRoot/PullRequest.psm1"

$target = $env:BUILD_SOURCEBRANCH
$branch = "refs/heads/$env:SHARDSPS_BRANCH_PREFIX/$($target -replace '^refs/heads/')"
Invoke-Git check-ref-format, $branch -Advice "The parameter 'branchPrefix' must be the start of a branch's name."
$text = Get-Content -LiteralPath "$env:SHARDSPS_UPDATE/pull-request.json" -Raw | ConvertFrom-Json

$env:GIT_AUTHOR_NAME = $env:GIT_COMMITTER_NAME = 'ShardsPS'
$env:GIT_AUTHOR_EMAIL = $env:GIT_COMMITTER_EMAIL = 'shardsps@pipeline.invalid'
Invoke-Git apply, --cached, "$env:SHARDSPS_UPDATE/locks.patch"
$tree = Invoke-Git write-tree
$commit = Invoke-Git commit-tree, -p, HEAD, -m, $text.Title, $tree

$tip = $tipTree = $tipCommitter = $null
if (Use-AccessToken { Invoke-Git ls-remote, origin, $branch }) {
    Use-AccessToken { Invoke-Git fetch, --quiet, --no-tags, --depth=1, origin, $branch }
    $tip, $tipTree, $tipCommitter = Invoke-Git log, '-1', --format=%H%n%T%n%ce, FETCH_HEAD
}

if ($tip -and $tipCommitter -ne $env:GIT_COMMITTER_EMAIL) {
    Send-AgentCommand 'task.logissue type=warning' "Somebody has committed to $branch, so it is left alone. Updates go on once it is deleted."
    Send-AgentCommand 'task.complete result=SucceededWithIssues'
    return
}

# Pushing the same files again would only reset the votes, and start the checks anew.
if ($tipTree -ne $tree) {
    Use-AccessToken {
        Invoke-Git push, --quiet, "--force-with-lease=${branch}:$tip", origin, "${commit}:$branch" `
            -Advice "The project's Build Service needs 'Contribute' and 'Create branch' in this repository."
    }
}

Set-PullRequest $branch $target $text.Title $text.Description

# Pull requests of the repository that is being built, through version 7.1 of the Azure DevOps REST API.
$ErrorActionPreference = 'Stop'

$script:DescriptionLimit = 4000

function Invoke-PullRequestApi([string] $Method, [string] $Path, [string] $Query, [hashtable] $Body) {
    $request = @{
        Method             = $Method
        Uri                = "$($env:SYSTEM_COLLECTIONURI.TrimEnd('/'))/$env:SYSTEM_TEAMPROJECTID/_apis/git/repositories/$env:BUILD_REPOSITORY_ID/pullrequests${Path}?${Query}api-version=7.1"
        # Without the second header, a refused token is answered with a sign-in page and a status of success.
        Headers            = @{ Authorization = "Bearer $env:SYSTEM_ACCESSTOKEN"; 'X-TFS-FedAuthRedirect' = 'Suppress' }
        ContentType        = 'application/json; charset=utf-8'
        Body               = $Body ? (ConvertTo-Json $Body) : $null
        TimeoutSec         = 100
        # The error that PowerShell would make holds the request, and so the token.
        SkipHttpErrorCheck = $true
        StatusCodeVariable = 'status'
        Debug              = $false
    }
    $answer = try { Invoke-RestMethod @request } catch { throw "Azure DevOps could not be reached: $($_.Exception.Message)" }
    if ($status -notin 200, 201) {
        $advice = $status -in 401, 403 ? "Allow the project's Build Service to 'Contribute to pull requests' in this repository." : 'Run the job again.'
        throw "Azure DevOps answered $status to $Method pullrequests$Path. $($answer.message) $advice"
    }
    $answer
}

# The open pull request between two full ref names, if there is one. Azure Repos allows no second.
function Get-PullRequest([string] $Source, [string] $Target) {
    $query = "searchCriteria.status=active&searchCriteria.sourceRefName=$([uri]::EscapeDataString($Source))&searchCriteria.targetRefName=$([uri]::EscapeDataString($Target))&"
    (Invoke-PullRequestApi GET -Query $query).value | Select-Object -First 1
}

# Opens the pull request between two full ref names, or rewords the one that is open.
function Set-PullRequest([string] $Source, [string] $Target, [string] $Title, [string] $Description) {
    $text = @{ title = $Title; description = Limit-Description $Description }
    if ($open = Get-PullRequest $Source $Target) {
        $null = Invoke-PullRequestApi PATCH "/$($open.pullRequestId)" -Body $text
        "Refreshed pull request $($open.pullRequestId)."
    }
    else {
        $opened = Invoke-PullRequestApi POST -Body ($text + @{ sourceRefName = $Source; targetRefName = $Target; completionOptions = @{ deleteSourceBranch = $true } })
        "Opened pull request $($opened.pullRequestId)."
    }
}

# Cuts Markdown that is too long at the end of a line, so that a table keeps whole rows.
function Limit-Description([string] $Markdown) {
    if ($Markdown.Length -le $DescriptionLimit) { return $Markdown }

    $note = "`n`nThe list is cut short. The summary of the pipeline's run has all of it."
    $Markdown.Substring(0, [Math]::Max(0, $Markdown.LastIndexOf([char] "`n", $DescriptionLimit - $note.Length))) + $note
}

Export-ModuleMember Set-PullRequest

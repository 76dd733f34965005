# A loopback stand-in for Azure DevOps. /grove/ is an organisation whose git repositories and pull request API demand the token.
# /grove-public/ serves the same repositories to anyone. The API follows Microsoft's reference for version 7.1.
$ErrorActionPreference = 'Stop'

$script:Serve = {
    param($Server)
    $ErrorActionPreference = 'Stop'

    function Send-Json($Response, [int] $Status, $Value) {
        $Response.StatusCode, $Response.ContentType = $Status, 'application/json; charset=utf-8'
        $Response.Close([Text.Encoding]::UTF8.GetBytes((ConvertTo-Json $Value -Depth 5)), $true)
    }

    function Send-Git($Request, $Response, [string] $Repository, [string] $Verb) {
        $isListing = $Verb -eq 'info/refs'
        $service = $isListing ? $Request.QueryString['service'] : $Verb
        $arguments = @($service.Substring('git-'.Length), '--stateless-rpc') + ($isListing ? '--advertise-refs' : @()) + (Join-Path $Server.Folder $Repository)
        $start = [Diagnostics.ProcessStartInfo]::new('git', [string[]] $arguments)
        $start.RedirectStandardInput = $start.RedirectStandardOutput = $true
        $git = [Diagnostics.Process]::Start($start)
        $body = $Request.Headers['Content-Encoding'] -eq 'gzip' ? [IO.Compression.GZipStream]::new($Request.InputStream, [IO.Compression.CompressionMode]::Decompress) : $Request.InputStream
        $body.CopyTo($git.StandardInput.BaseStream)
        $git.StandardInput.Close()

        $answer = [IO.MemoryStream]::new()
        $greeting = [Text.Encoding]::ASCII.GetBytes($isListing ? ("{0:x4}# service=$service`n0000" -f ($service.Length + 15)) : '')
        $answer.Write($greeting, 0, $greeting.Length)
        $git.StandardOutput.BaseStream.CopyTo($answer)
        $git.Dispose()
        $Response.ContentType = "application/x-$service-$($isListing ? 'advertisement' : 'result')"
        $Response.Close($answer.ToArray(), $true)
    }

    function Send-PullRequest($Request, $Response, [string] $Id) {
        $query = $Request.QueryString
        $body = [IO.StreamReader]::new($Request.InputStream).ReadToEnd() | ConvertFrom-Json -AsHashtable
        $source, $target = $body ? ($body.sourceRefName, $body.targetRefName) : ($query['searchCriteria.sourceRefName'], $query['searchCriteria.targetRefName'])
        $open = @($Server.PullRequests | Where-Object { $_.status -eq 'active' -and $_.sourceRefName -ceq $source -and $_.targetRefName -ceq $target })
        if ($query['api-version'] -ne '7.1') { return Send-Json $Response 400 @{ message = 'No api-version was supplied.' } }
        if ($Request.HttpMethod -eq 'GET') { return Send-Json $Response 200 @{ value = $open; count = $open.Count } }
        if (-not $Server.AllowsPullRequests) { return Send-Json $Response 403 @{ message = 'You need the PullRequestContribute permission.' } }
        if ($body.description.Length -gt 4000) { return Send-Json $Response 400 @{ message = 'A description must not be longer than 4000 characters.' } }
        if ($Request.HttpMethod -eq 'PATCH') {
            $known = $Server.PullRequests[[int] $Id - 1]
            $known.title, $known.description = $body.title, $body.description
            return Send-Json $Response 200 $known
        }
        if ($open) { return Send-Json $Response 409 @{ message = 'An active pull request for the source and target branch already exists.' } }

        $Server.PullRequests.Add($body + @{ pullRequestId = $Server.PullRequests.Count + 1; status = 'active' })
        Send-Json $Response 201 $Server.PullRequests[-1]
    }

    while ($true) {
        $context = $Server.Listener.GetContext()
        $request, $response, $path = $context.Request, $context.Response, $context.Request.Url.AbsolutePath
        $hasToken = $request.Headers['Authorization'] -ceq "Bearer $($Server.Token)"
        $Server.Requests.Add([pscustomobject]@{ Line = "$($request.HttpMethod) $path"; HasToken = $hasToken })
        try {
            if ($path -like '/grove/*' -and -not $hasToken) { Send-Json $response 401 @{ message = 'The token is missing.' } }
            elseif ($path -match '^/grove(?:-public)?/forest/_git/(\w+)/(info/refs|git-\w+-pack)$') { Send-Git $request $response $Matches[1] $Matches[2] }
            elseif ($path -match '^/grove/forest/_apis/git/repositories/app/pullrequests(?:/(\d+))?$') { Send-PullRequest $request $response $Matches[1] }
            else { Send-Json $response 404 @{ message = 'Not found.' } }
        }
        catch {
            Send-Json $response 500 @{ message = "$_" }
        }
    }
}

# Serves the repositories in a folder. Pair it with Stop-AzureDevOps.
function Start-AzureDevOps([string] $Folder) {
    $probe = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0)
    $probe.Start()
    $address = "http://$($IsWindows ? 'localhost' : '127.0.0.1'):$($probe.LocalEndpoint.Port)"
    $probe.Stop()

    $server = [pscustomobject]@{
        Address            = $address
        Folder             = $Folder
        Token              = "token-$(New-Guid)"
        AllowsPullRequests = $true
        Requests           = [Collections.Generic.List[object]]::new()
        PullRequests       = [Collections.Generic.List[hashtable]]::new()
        Listener           = [Net.HttpListener]::new()
        Worker             = [powershell]::Create()
    }
    $server.Listener.Prefixes.Add("$address/")
    $server.Listener.Start()
    $null = $server.Worker.AddScript("$Serve").AddArgument($server).BeginInvoke()
    $server
}

function Stop-AzureDevOps([pscustomobject] $Server) {
    $Server.Listener.Close()
    $Server.Worker.Dispose()
}

# A browser, a running server and an HTTP client for the documentation tests.
$ErrorActionPreference = 'Stop'

# Opens an address, runs Playwright steps on `page`, and returns what they return. A script error or a request to another host fails.
function Invoke-Browser([string] $Address, [string] $Steps) {
    $chromium = Get-Command chromium -CommandType Application | Select-Object -First 1
    $json = $Steps | node "$PSScriptRoot/browse.mjs" $chromium.Source $Address
    if ($LASTEXITCODE) { throw 'The browser steps failed.' }
    $result = $json | ConvertFrom-Json
    if ($result.faults) { throw "The page misbehaved: $($result.faults -join '; ')" }
    $result.seen
}

function Wait-Until([scriptblock] $Condition) {
    $deadline = [datetime]::UtcNow.AddMinutes(3)
    while (-not (& $Condition)) {
        if ([datetime]::UtcNow -gt $deadline) { throw "Gave up waiting for: $Condition" }
        Start-Sleep -Milliseconds 100
    }
}

function Start-Listener {
    $listener = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0)
    $listener.Start()
    $listener
}

# Starts the server in a runspace of its own, on a free port. Pair it with Stop-Server, which is Ctrl+C.
function Start-Server([hashtable] $Parameters) {
    $probe = Start-Listener
    $port = $probe.LocalEndpoint.Port
    $probe.Stop()
    $shell = [powershell]::Create()
    $null = $shell.AddCommand('Import-Module').AddArgument("$PSScriptRoot/../../../ShardsPS.psd1").Invoke()
    $shell.Commands.Clear()
    $run = $shell.AddCommand('Start-ShardDocumentationServer').AddParameters($Parameters + @{ Port = $port; NoSandbox = -not $IsLinux }).BeginInvoke()
    $server = [pscustomobject]@{ Shell = $shell; Port = $port; Address = "http://127.0.0.1:$port" }
    Wait-Until {
        if ($run.IsCompleted) { throw "The server ended: $($shell.Streams.Error) $($shell.InvocationStateInfo.Reason)" }
        try { (Send-Request $server /).Status -eq 200 } catch { $false }
    }
    $server
}

function Stop-Server([pscustomobject] $Server) {
    $Server.Shell.Stop()
    $Server.Shell.Dispose()
}

# Sends the path exactly as it is written, which HttpClient would not.
function Send-Request([pscustomobject] $Server, [string] $Path, [string] $Method = 'GET', [string] $Header) {
    $client = [Net.Sockets.TcpClient]::new('127.0.0.1', $Server.Port)
    try {
        $lines = @("$Method $Path HTTP/1.1", "Host: 127.0.0.1:$($Server.Port)", 'Connection: close', 'Content-Length: 0') + ($Header ? $Header : @())
        $client.GetStream().Write([Text.Encoding]::ASCII.GetBytes("$($lines -join "`r`n")`r`n`r`n"))
        $head, $body = [IO.StreamReader]::new($client.GetStream()).ReadToEnd() -split "`r`n`r`n", 2
    }
    finally {
        $client.Dispose()
    }
    $location = $head -match '(?m)^Location: (\S+)' ? [uri]::new([uri]"$($Server.Address)$Path", $Matches[1]).AbsolutePath : $null
    [pscustomobject]@{ Status = [int]$head.Split(' ')[1]; Location = $location; Tag = $head -match '(?m)^ETag: (\S+)' ? $Matches[1] : $null; Body = $body }
}

# Asks until the build is over, as the progress page does.
function Wait-Page([pscustomobject] $Server, [string] $Path) {
    Wait-Until { (Send-Request $Server $Path).Status -ne 202 }
    Send-Request $Server $Path
}

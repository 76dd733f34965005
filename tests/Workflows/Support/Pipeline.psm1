# Plays the agent for the templates in pipelines/: expands their parameters, and runs each pwsh step in a new process with the step's env.
# Checkouts, artifacts and tasks are the service's own work, and are passed over.
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/World.psm1"

$script:Checkout = (Resolve-Path -LiteralPath "$PSScriptRoot/../../..").ProviderPath
$script:Yaml = [Runtime.Loader.AssemblyLoadContext]::new('pipeline-tests').LoadFromAssemblyPath((Join-Path $Checkout assemblies private YamlDotNet.dll))

function Read-Yaml([string] $Path) {
    $value = $Yaml.CreateInstance('YamlDotNet.Serialization.Deserializer').Deserialize([IO.File]::ReadAllText($Path))
    ConvertTo-Json $value -Depth 20 | ConvertFrom-Json -AsHashtable
}

function Expand-Value($Value, [hashtable] $Parameters) {
    if ($Value -is [Collections.IDictionary]) {
        $expanded = @{}
        $Value.GetEnumerator() | ForEach-Object { $expanded[$_.Key] = Expand-Value $_.Value $Parameters }
        return $expanded
    }
    if ($Value -is [array]) { return , @(foreach ($item in $Value) { Expand-Value $item $Parameters | ForEach-Object { $_ } }) }
    if ($Value -notlike '*${{*') { return $Value }
    if ($Value -notmatch '^\$\{\{ (convertToJson\()?parameters\.(\w+)\)? \}\}$' -or -not $Parameters.ContainsKey($Matches[2])) { throw "Cannot expand $Value" }
    , ($Matches[1] ? (ConvertTo-Json $Parameters[$Matches[2]]) : $Parameters[$Matches[2]])
}

# A file's jobs or steps, with every template in them replaced by its own. Like the service, it refuses unknown and missing parameters.
function Expand-Template([string] $Path, [hashtable] $Parameters = @{}) {
    $template, $values = (Read-Yaml $Path), @{}
    foreach ($declared in $template.parameters) {
        $values[$declared.name] = $Parameters.ContainsKey($declared.name) ? $Parameters[$declared.name] : $declared.default
        if ($null -eq $values[$declared.name]) { throw "$Path needs the parameter $($declared.name)." }
    }
    $Parameters.Keys | Where-Object { -not $values.ContainsKey($_) } | ForEach-Object { throw "$Path has no parameter $_." }
    Expand-Item (Expand-Value ($template.jobs ?? $template.steps) $values) (Split-Path $Path)
}

function Expand-Item([array] $Items, [string] $Folder) {
    foreach ($item in $Items) {
        if ($item.steps) { $item.steps = @(Expand-Item $item.steps $Folder) }
        if (-not $item.template) { $item; continue }
        $file, $repository = $item.template.Split('@')
        Expand-Template (Join-Path ($repository ? $Checkout : $Folder) $file) ($item.parameters ?? @{})
    }
}

# Runs steps until one fails. A variable is in the environment of the steps after it, but the token only where a step maps it.
function Invoke-Step([array] $Steps, [string] $Token) {
    $job = [pscustomobject]@{ Succeeded = $true; Log = ''; Variables = @{} }
    foreach ($step in $Steps | Where-Object pwsh) {
        if ($step.condition -match "eq\(variables\.(\w+), '(\w+)'\)" -and $job.Variables[$Matches[1]] -ne $Matches[2]) { continue }

        $script = "`$ErrorActionPreference = 'Stop'; $($step.pwsh); exit `$LASTEXITCODE"
        $program, $first = Get-PwshCommand
        $start = [Diagnostics.ProcessStartInfo]::new($program, [string[]] (@($first).Where({ $_ }) + '-NoProfile', '-NonInteractive', '-Command', $script))
        $start.WorkingDirectory, $start.RedirectStandardOutput, $start.RedirectStandardError = $PWD.ProviderPath, $true, $true
        foreach ($variable in $job.Variables, ($step.env ?? @{}) | ForEach-Object GetEnumerator) {
            $start.Environment[$variable.Key] = $variable.Value -replace '\$\(([\w.]+)\)', {
                $name = $_.Groups[1].Value.Replace('.', '_').ToUpperInvariant()
                $name -eq 'SYSTEM_ACCESSTOKEN' ? $Token : [Environment]::GetEnvironmentVariable($name)
            }
        }

        $process = [Diagnostics.Process]::Start($start)
        $errors = $process.StandardError.ReadToEndAsync()
        $log = $process.StandardOutput.ReadToEnd() + $errors.Result
        $process.WaitForExit()
        $job.Log += $log
        [regex]::Matches($log, '##vso\[task\.setvariable variable=(\w+).*?\]([^\r\n]*)') | ForEach-Object { $job.Variables[$_.Groups[1].Value] = $_.Groups[2].Value }
        $job.Succeeded = $process.ExitCode -eq 0
        if (-not $job.Succeeded) { break }
    }
    $job
}

Export-ModuleMember Read-Yaml, Expand-Template, Invoke-Step

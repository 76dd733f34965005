BeforeAll {
    $checkout = Split-Path (Split-Path $PSScriptRoot)
    Import-Module "$checkout/ShardsPS.psd1", "$checkout/build/Reference/Surface.psm1" -Global
    $manifest = Import-PowerShellDataFile "$checkout/ShardsPS.psd1"
}

Describe 'The public surface' {
    It 'is the one that was reviewed' {
        $reviewed, $present = [IO.File]::ReadAllText("$PSScriptRoot/Surface.txt"), (Get-Surface)

        if ($present -cne $reviewed) {
            $lines = Compare-Object $reviewed.Split("`n") $present.Split("`n") -CaseSensitive | ForEach-Object { "$($_.SideIndicator -eq '=>' ? '+' : '-') $($_.InputObject)" }
            throw "The public surface has changed. If that is meant, run ./build.ps1 Surface and review Surface.txt.`n$($lines -join "`n")"
        }
    }

    It 'has every cmdlet of the assembly in the manifest' {
        $compiled = (Get-Command Install-Shard).ImplementingType.Assembly.GetTypes().GetCustomAttributes([Management.Automation.CmdletAttribute], $false)

        $manifest.CmdletsToExport | Sort-Object | Should -Be ($compiled | ForEach-Object { "$($_.VerbName)-$($_.NounName)" } | Sort-Object)
    }

    It 'has one version, in the manifest and in every assembly' {
        $files = Get-ChildItem -LiteralPath "$checkout/assemblies" -Filter ShardsPS*.dll -Recurse

        $files.Name | Should -Contain ShardsPS.Core.dll
        $files | ForEach-Object { [Reflection.AssemblyName]::GetAssemblyName($_.FullName).Version.ToString(3) } | Sort-Object -Unique | Should -Be $manifest.ModuleVersion
    }
}

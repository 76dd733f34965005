@pwsh -NoProfile -ExecutionPolicy Bypass -File "%~dp0..\assemblies\Start-Shards.ps1" %*

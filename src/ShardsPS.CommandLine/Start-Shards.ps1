# Runs the shards command inside pwsh, for machines that have no .NET of their own.
# $args will not do: pwsh splits an argument such as --link-flags=-Wl,-rpath:/x at the colon.
$all = [Environment]::GetCommandLineArgs()
$own = [string[]]::new($all.Length - [Array]::IndexOf($all, '-File') - 2)
[Array]::Copy($all, $all.Length - $own.Length, $own, 0, $own.Length)
$assembly = [Runtime.Loader.AssemblyLoadContext]::Default.LoadFromAssemblyPath([IO.Path]::Join($PSScriptRoot, 'ShardsPS.CommandLine.dll'))
exit $assembly.EntryPoint.Invoke($null, [object[]]@(, $own))

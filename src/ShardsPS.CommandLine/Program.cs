using ShardsPS.CommandLine;
using ShardsPS.Loading;

PrivateAssemblies.Register();
return ShardsCommand.Run(args);

using ShardsPS.Loading;

namespace ShardsPS.Hosting;

/// <summary>Prepares the module's private assemblies. It is public only because PowerShell must find it.</summary>
public sealed class ModuleInitializer : IModuleAssemblyInitializer
{
    /// <inheritdoc/>
    public void OnImport() => PrivateAssemblies.Register();
}

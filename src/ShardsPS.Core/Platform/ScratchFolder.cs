namespace ShardsPS.Core.Platform;

/// <summary>A folder that is deleted when it is disposed.</summary>
internal sealed record ScratchFolder(string Folder) : IDisposable
{
    /// <summary>A new one among the system's temporary files, which only this user can enter.</summary>
    public static ScratchFolder Temporary() => new(Directory.CreateTempSubdirectory("shardsps-").FullName);

    public void Dispose() => Disk.TryDelete(Folder);
}

using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace GpuBim.Files.Disks;

/// <summary>
/// The system calls that make a write last. They are made directly, since .NET ignores an error from fsync or close, which is
/// where a network file system may first report a full quota, and since it cannot sync a folder.
/// </summary>
internal abstract class Disk
{
    public static Disk OfThisSystem { get; } = OperatingSystem.IsWindows() ? new WindowsDisk() : new UnixDisk();

    /// <summary>Returns when all that was written to a file is on the disk.</summary>
    /// <exception cref="IOException">Some of it may be lost.</exception>
    public abstract void Sync(SafeFileHandle file);

    /// <summary>Closes a file. Its handle is of no use afterwards, even if this fails.</summary>
    /// <exception cref="IOException">Some of what was written may be lost.</exception>
    public abstract void Close(SafeFileHandle file);

    /// <summary>Returns when the names in a folder are on the disk, or at once if the system cannot sync that folder.</summary>
    /// <exception cref="IOException">A new name may be lost.</exception>
    public abstract void SyncFolder(string path);

    /// <summary>Creates a folder and those that are missing above it, and returns when their names are on the disk.</summary>
    /// <exception cref="IOException">A folder cannot be created, or its name may be lost.</exception>
    public void CreateFolder(string path)
    {
        var folder = new DirectoryInfo(path);
        if (!folder.Exists && folder.Parent is DirectoryInfo parent)
        {
            CreateFolder(parent.FullName);
            folder.Create();
            SyncFolder(parent.FullName);
        }
    }

    /// <summary>Throws an error code of the system, in the system's own words, unless it is harmless.</summary>
    protected static void ThrowUnless(bool isHarmless, int error)
    {
        if (!isHarmless)
        {
            throw new IOException(Marshal.GetPInvokeErrorMessage(error).Trim());
        }
    }
}

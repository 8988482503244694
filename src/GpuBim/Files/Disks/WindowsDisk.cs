using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace GpuBim.Files.Disks;

/// <summary>Makes the calls of a <see cref="Disk"/> on Windows.</summary>
internal sealed partial class WindowsDisk : Disk
{
    private const string Kernel = "kernel32.dll";

    /// <summary>
    /// These are ERROR_INVALID_FUNCTION, ERROR_ACCESS_DENIED, ERROR_NOT_SUPPORTED and ERROR_INVALID_PARAMETER.
    /// </summary>
    private const int InvalidFunction = 1, Denied = 5, NotSupported = 50, InvalidParameter = 87;

    /// <summary>This is GENERIC_WRITE, without which nothing can be flushed.</summary>
    private const uint WriteAccess = 0x4000_0000;

    /// <summary>This is FILE_FLAG_BACKUP_SEMANTICS, without which a folder cannot be opened.</summary>
    private const uint AsFolder = 0x0200_0000;

    public override void Sync(SafeFileHandle file)
    {
        int error = ErrorOf(FlushFileBuffers(file));
        ThrowUnless(error is 0 or InvalidFunction or NotSupported, error);
    }

    public override void Close(SafeFileHandle file)
    {
        nint handle = file.DangerousGetHandle();
        file.SetHandleAsInvalid();
        int error = ErrorOf(CloseHandle(handle));
        ThrowUnless(error == 0, error);
    }

    /// <summary>NTFS flushes a folder. A network share may refuse to open or to flush one, and keeps its own journal.</summary>
    public override void SyncFolder(string path)
    {
        const FileShare WithAll = FileShare.ReadWrite | FileShare.Delete;
        using SafeFileHandle folder = CreateFileW(path, WriteAccess, WithAll, security: 0, FileMode.Open, AsFolder, template: 0);
        if (!folder.IsInvalid)
        {
            int error = ErrorOf(FlushFileBuffers(folder));
            ThrowUnless(error is 0 or InvalidFunction or Denied or NotSupported or InvalidParameter, error);
        }
    }

    private static int ErrorOf(bool succeeded) => succeeded ? 0 : Marshal.GetLastPInvokeError();

    [LibraryImport(Kernel, SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool FlushFileBuffers(SafeFileHandle file);

    [LibraryImport(Kernel, SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool CloseHandle(nint handle);

    /// <summary>The values of <see cref="FileShare"/>, and <see cref="FileMode.Open"/>, are those that Windows uses.</summary>
    [LibraryImport(Kernel, SetLastError = true, StringMarshalling = StringMarshalling.Utf16)]
    private static partial SafeFileHandle CreateFileW(
        string path, uint access, FileShare share, nint security, FileMode mode, uint flags, nint template);
}

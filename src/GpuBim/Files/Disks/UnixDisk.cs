using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace GpuBim.Files.Disks;

/// <summary>Makes the calls of a <see cref="Disk"/> on Linux and macOS.</summary>
internal sealed class UnixDisk : Disk
{
    /// <summary>These are EINTR, EBADF, EACCES and EINVAL, which have the same numbers on both systems.</summary>
    private const int Interrupted = 4, BadDescriptor = 9, Denied = 13, Invalid = 22;

    /// <summary>This is F_FULLFSYNC. On macOS only that empties the drive's own cache, which fsync does not.</summary>
    private const int FullSync = 51;

    /// <summary>This is ENOTTY, with which macOS answers F_FULLFSYNC on a file system that lacks it.</summary>
    private const int NoSuchControl = 25;

    /// <summary>This is ENOTSUP.</summary>
    private static readonly int NotSupported = OperatingSystem.IsLinux() ? 95 : 45;

    private readonly OnDescriptor fsync = Find<OnDescriptor>("fsync");
    private readonly OnDescriptor close = Find<OnDescriptor>("close");
    private readonly Control fcntl = Find<Control>("fcntl");
    private readonly OpenFolder opendir = Find<OpenFolder>("opendir");
    private readonly OnFolder dirfd = Find<OnFolder>("dirfd");
    private readonly OnFolder closedir = Find<OnFolder>("closedir");

    [UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
    private delegate int OnDescriptor(int descriptor);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
    private delegate int Control(int descriptor, int command);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
    private delegate nint OpenFolder(byte[] path);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
    private delegate int OnFolder(nint folder);

    public override void Sync(SafeFileHandle file)
    {
        int error = SyncError((int)file.DangerousGetHandle());
        GC.KeepAlive(file);
        ThrowUnless(error == 0 || MeansNoSync(error), error);
    }

    public override void Close(SafeFileHandle file)
    {
        int descriptor = (int)file.DangerousGetHandle();
        file.SetHandleAsInvalid();

        // An interrupted close is not repeated: the descriptor is gone, and another thread may already have its number.
        int error = close(descriptor) == 0 ? 0 : Marshal.GetLastPInvokeError();
        ThrowUnless(error is 0 or Interrupted, error);
    }

    public override void SyncFolder(string path)
    {
        nint folder = opendir(Encoding.UTF8.GetBytes(path + '\0'));
        if (folder == 0)
        {
            // A folder that may be written but not read cannot be synced by anyone.
            int refusal = Marshal.GetLastPInvokeError();
            ThrowUnless(refusal == Denied, refusal);
            return;
        }

        // Some file systems sync only what is open for writing, which a folder never is.
        int error = SyncError(dirfd(folder));
        _ = closedir(folder);
        ThrowUnless(error is 0 or BadDescriptor || MeansNoSync(error), error);
    }

    /// <summary>
    /// Looks a function up in the whole process and not in the C library alone. A file system that works through LD_PRELOAD
    /// then gets these calls too, as it gets those with which .NET opened and wrote the file.
    /// </summary>
    private static T Find<T>(string name) =>
        Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), name));

    /// <summary>
    /// Tells whether an error says only that the file system has no such call, so that nothing more can be done.
    /// </summary>
    private static bool MeansNoSync(int error) => error == Invalid || error == NotSupported;

    /// <summary>Returns the errno of a call, or 0 if it succeeds. A call that a signal interrupts is repeated.</summary>
    private static int ErrorOf(Func<int> call)
    {
        int error;
        do
        {
            error = call() == -1 ? Marshal.GetLastPInvokeError() : 0;
        }
        while (error == Interrupted);
        return error;
    }

    private int SyncError(int descriptor)
    {
        if (OperatingSystem.IsMacOS())
        {
            int error = ErrorOf(() => fcntl(descriptor, FullSync));
            if (error != NoSuchControl && !MeansNoSync(error))
            {
                return error;
            }
        }

        return ErrorOf(() => fsync(descriptor));
    }
}

using System.Runtime.InteropServices;

namespace GpuBim.Native;

/// <summary>
/// Turns off the calling thread's floating-point traps until it is disposed of. Simulations often run with them on, as with
/// gfortran's -ffpe-trap, and .NET ends the process at the first infinity or NaN that it makes on purpose.
/// </summary>
internal unsafe ref partial struct MaskedTraps
{
    /// <summary>Room for the fenv_t of any system, which is at most 32 bytes.</summary>
    private fixed long saved[8];

    public static MaskedTraps Begin()
    {
        MaskedTraps traps;
        _ = Hold(traps.saved);
        return traps;
    }

    public void Dispose()
    {
        fixed (long* environment = saved)
        {
            _ = Restore(environment);
        }
    }

    [LibraryImport("fenv", EntryPoint = "feholdexcept")]
    [SuppressGCTransition]
    private static partial int Hold(long* environment);

    [LibraryImport("fenv", EntryPoint = "fesetenv")]
    [SuppressGCTransition]
    private static partial int Restore(long* environment);
}

using System.Runtime.InteropServices;
using GpuBim.Cli;
using GpuBim.Cli.Fronts;

namespace GpuBim.Native;

/// <summary>Passes texts in UTF-8 to and from C.</summary>
internal static unsafe class Texts
{
    public static string? Read(byte* text) => Marshal.PtrToStringUTF8((nint)text);

    public static InvalidInputException NullArgument(string name, string wanted) => new($"{name} is NULL; give {wanted}.");

    /// <summary>Does work that prints JSON, hands that text to the caller and returns the exit code, whatever happens.</summary>
    public static int Answer(byte** result, Func<TextWriter, ExitCode> work)
    {
        using MaskedTraps traps = MaskedTraps.Begin();
        try
        {
            Reply reply = Reply.Of(work);
            Store(result, Marshal.StringToCoTaskMemUTF8(result is null ? null : reply.Json));
            return (int)reply.Code;
        }
        catch (OutOfMemoryException)
        {
            Store(result, 0);
            return (int)ExitCode.Unavailable;
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "gpubim_free")]
    public static void Free(byte* text) => Marshal.FreeCoTaskMem((nint)text);

    private static void Store(byte** result, nint text)
    {
        if (result is not null)
        {
            *result = (byte*)text;
        }
    }
}

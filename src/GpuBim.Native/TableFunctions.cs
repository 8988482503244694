using System.Runtime.InteropServices;
using GpuBim.Cli;
using GpuBim.Cli.Fronts;
using GpuBim.Tables;

namespace GpuBim.Native;

/// <summary>The functions of gpubim.h for tables. A <c>gpubim_table</c> is a handle of an <see cref="ArrayTable"/>.</summary>
internal static unsafe class TableFunctions
{
    [UnmanagedCallersOnly(EntryPoint = "gpubim_table_load")]
    public static int Load(byte* path, nint* table, byte** result) => Texts.Answer(result, output =>
    {
        if (table is null)
        {
            throw Texts.NullArgument("table", "the address of a pointer");
        }

        *table = 0;
        string file = Texts.Read(path) ?? throw Texts.NullArgument("path", "the name of a file");
        var loaded = new ArrayTable(PairTable.Load(file));
        ExitCode code = loaded.Describe(output);
        *table = GCHandle.ToIntPtr(GCHandle.Alloc(loaded));
        return code;
    });

    [UnmanagedCallersOnly(EntryPoint = "gpubim_table_evaluate")]
    public static int Evaluate(nint table, nuint count, double* poses, double* interactions)
    {
        if (table == 0 || (count > 0 && (poses is null || interactions is null)))
        {
            return (int)ExitCode.BadInput;
        }

        using MaskedTraps traps = MaskedTraps.Begin();
        try
        {
            var loaded = (ArrayTable)GCHandle.FromIntPtr(table).Target!;
            bool areValid = true;
            for (nuint i = 0; i < count; i++)
            {
                var pose = new ReadOnlySpan<double>(poses + i * ArrayTable.PoseLength, ArrayTable.PoseLength);
                var interaction = new Span<double>(interactions + i * ArrayTable.InteractionLength, ArrayTable.InteractionLength);
                areValid &= loaded.TryEvaluate(pose, interaction);
            }

            return (int)(areValid ? ExitCode.Success : ExitCode.BadInput);
        }
        catch (Exception)
        {
            return (int)ExitCode.Failure;
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "gpubim_table_free")]
    public static void Free(nint table)
    {
        if (table != 0)
        {
            GCHandle.FromIntPtr(table).Free();
        }
    }
}

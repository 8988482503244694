using System.Runtime.InteropServices;
using System.Text.Json;
using GpuBim.Cli;
using GpuBim.Cli.Commands;
using GpuBim.Cli.Fronts;

namespace GpuBim.Native;

/// <summary>The functions of gpubim.h that solve a scene and read its result.</summary>
internal static unsafe class SceneFunctions
{
    [UnmanagedCallersOnly(EntryPoint = "gpubim_solve")]
    public static int Solve(byte* scene, byte* options, byte** result) => Texts.Answer(result, output =>
    {
        var call = new Call(new SolveCommand(), Texts.Read(options))
        {
            Text = Texts.Read(scene) ?? throw Texts.NullArgument("scene", "the JSON text of a scene"),
        };

        // Warnings are in the JSON too, and a library must not print.
        return call.Run(new Terminal(output, TextWriter.Null));
    });

    [UnmanagedCallersOnly(EntryPoint = "gpubim_numbers")]
    public static nint Numbers(byte* result, byte* key, double* numbers, nuint capacity)
    {
        using MaskedTraps traps = MaskedTraps.Begin();
        try
        {
            JsonElement root = JsonElement.Parse(Texts.Read(result)!);
            double[] found = [.. NumbersIn(root, Texts.Read(key)!.Split('.'))];
            int fitting = (int)Math.Min(capacity, (nuint)found.Length);
            found.AsSpan(0, fitting).CopyTo(new Span<double>(numbers, numbers is null ? 0 : fitting));
            return found.Length;
        }
        catch (Exception)
        {
            // The text is missing or is no JSON, or it has no numbers under that key.
            return -1;
        }
    }

    /// <summary>Follows a path of keys, through every item of any list on the way, to the numbers at its end.</summary>
    private static IEnumerable<double> NumbersIn(JsonElement value, string[] path) => value.ValueKind switch
    {
        JsonValueKind.Array => value.EnumerateArray().SelectMany(item => NumbersIn(item, path)),
        JsonValueKind.Null => [double.NaN],
        _ when path.Length > 0 => NumbersIn(value.GetProperty(path[0]), path[1..]),
        JsonValueKind.True => [1],
        JsonValueKind.False => [0],
        _ => [value.GetDouble()],
    };
}

using System.Runtime.InteropServices;
using GpuBim.Operators;

namespace GpuBim.Benchmarks.Peers;

/// <summary>The plain C loop that every cost is measured in, on the points of <see cref="PairSum"/>.</summary>
internal sealed unsafe class CBaseline
{
    public const int Count = 4096;
    public const double Pairs = (double)Count * Count;

    /// <summary>Without the last flag, gcc keeps sqrt scalar for the sake of errno, and the loop is eight times slower.</summary>
    private const string Flags = "-O3 -march=native -fno-math-errno";

    private static readonly Lazy<nint> Function = new(Compile);

    private readonly double[] sources = Layout(PairSum.Source), targets = Layout(PairSum.Target);
    private readonly double[] normals = Layout((k, count) => PairSum.Target(k, count).Unit());
    private readonly double[] strengths = [.. Enumerable.Repeat(1.0, Count)], sums = new double[Count];

    public double[] Run()
    {
        fixed (double* y = sources, q = strengths, x = targets, n = normals, result = sums)
        {
            ((delegate* unmanaged<int, double*, double*, double*, double*, double*, void>)Function.Value)(
                Count, y, q, x, n, result);
        }

        return sums;
    }

    private static double[] Layout(Func<int, int, Vector3D> point)
    {
        var values = new double[3 * Count];
        for (int k = 0; k < Count; k++)
        {
            point(k, Count).Write(values, k, stride: Count);
        }

        return values;
    }

    private static nint Compile()
    {
        string source = Path.Combine(AppContext.BaseDirectory, "baseline.c");
        string library = Path.ChangeExtension(source, OperatingSystem.IsWindows() ? "dll" : "so");
        Child.Run("gcc", [.. Flags.Split(' '), "-shared", "-fPIC", source, "-o", library, "-lm"]);
        return NativeLibrary.GetExport(NativeLibrary.Load(library), "double_layer");
    }
}

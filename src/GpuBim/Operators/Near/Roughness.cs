using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GpuBim.Discretization;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;
using GpuBim.Numerics;

namespace GpuBim.Operators.Near;

/// <summary>Sums up the <see cref="KernelTail"/>s of a block of targets on a piece.</summary>
/// <param name="InU">A bit for each lane whose kernel is too rough along u for a Gauss rule.</param>
/// <param name="InV">The same along v.</param>
/// <param name="TailU">The largest tail along u of the lanes that are rough along neither.</param>
/// <param name="TailV">The same along v.</param>
internal readonly record struct Roughness(uint InU, uint InV, double TailU, double TailV)
{
    /// <summary>Below this ln ρ, where ρ = 2, a fan is cheaper than a Gauss rule, and the tail no longer tells ρ well.</summary>
    private const double MinDecay = 0.7;

    /// <summary>
    /// Beyond this <see cref="Piece.Distortion"/>, the singularities stray from where a fan's rules expect them.
    /// </summary>
    private const double MaxDistortion = 0.8;

    /// <summary>
    /// A tail counts as at least this. Smaller ones are so near their rounding errors that devices would choose different rules.
    /// </summary>
    private const double MinTail = 1e-11;

    private static readonly double MaxTail = TailGrid.TailFor(MinDecay);

    /// <summary>Gets a bit for each lane that cannot take a Gauss rule.</summary>
    public uint Lanes => InU | InV;

    /// <summary>Reads a row of tails along u, and the row along v that follows it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Roughness Of(ReadOnlySpan<double> rows)
    {
        uint inU = 0;
        uint inV = 0;
        Vector256<double> limit = Vector256.Create(MaxTail), tailU = Vector256.Create(MinTail), tailV = tailU;
        for (int lane = 0; lane < Block.Size; lane += Vector256<double>.Count)
        {
            var u = Vector256.Create(rows[lane..]);
            var v = Vector256.Create(rows[(Block.Size + lane)..]);
            Vector256<double> roughU = Vector256.GreaterThan(u, limit);
            Vector256<double> roughV = Vector256.GreaterThan(v, limit);
            inU |= roughU.ExtractMostSignificantBits() << lane;
            inV |= roughV.ExtractMostSignificantBits() << lane;
            tailU = Vector256.MaxNative(tailU, Vector256.AndNot(u, roughU | roughV));
            tailV = Vector256.MaxNative(tailV, Vector256.AndNot(v, roughU | roughV));
        }

        return new(inU, inV, Largest(tailU), Largest(tailV));
    }

    /// <summary>Tells whether some lanes are rough on a piece that is too distorted for fans.</summary>
    public bool MustHalve(Piece piece) => Lanes != 0 && !(piece.Distortion <= MaxDistortion);

    /// <summary>Returns the parameter in which to halve a piece on which some lanes are rough.</summary>
    public Parameter ToHalve(Piece piece) => (InU != 0, InV != 0) switch
    {
        (true, false) => Parameter.U,
        (false, true) => Parameter.V,
        _ => piece.Distortion > MaxDistortion ? piece.MoreDistorted : piece.Longer,
    };

    private static double Largest(Vector256<double> values)
    {
        Vector128<double> halves = Vector128.MaxNative(values.GetLower(), values.GetUpper());
        return double.MaxNative(halves[0], halves[1]);
    }
}

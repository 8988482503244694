using GpuBim.Discretization.Interior;
using GpuBim.Numerics;

namespace GpuBim.Solvers.Equations;

/// <summary>
/// Solves exactly for two bodies with interior charges and a narrow gap between them, as if they were alone. In their modes the
/// system is [I K; Kᵀ I], with K = L₁⁻¹ G L₂⁻ᵀ for the potentials G between their charges. Opposite charges across the gap nearly
/// cancel, so K has singular values near 1, and those are what slows the iteration.
/// </summary>
internal sealed class PairCoupling
{
    /// <summary>The columns of K.</summary>
    private readonly double[][] coupling;

    /// <summary>The factor of the Schur complement I − KᵀK.</summary>
    private readonly CholeskyFactor schur;

    public PairCoupling(MixedMesh mesh, int first, int second, Func<int, bool> fixesCharge, CancellationToken cancellation)
    {
        First = first;
        Second = second;
        Vector3D[] Positions(int body) => mesh.PositionsOn(mesh.ElementsOf(body).Start.Value);
        double[][] rows = EnergyMatrix.Potentials(Positions(first), Positions(second));
        ToModes(rows, mesh.InteriorOf(second)!, fixesCharge(second));
        coupling = [.. rows[0].Select((_, j) => Array.ConvertAll(rows, row => row[j]))];
        ToModes(coupling, mesh.InteriorOf(first)!, fixesCharge(first));

        double[][] complement = InnerProducts.Of(coupling, coupling);
        for (int j = 0; j < complement.Length; j++)
        {
            Dense.Scale(complement[j], -1);
            complement[j][j] += 1;
        }

        schur = new(complement, leading: 0, cancellation);
    }

    public int First { get; }

    public int Second { get; }

    /// <summary>
    /// The solution of the pair for some right-hand sides, less those, which are the solutions of each body alone.
    /// </summary>
    public (double[] OfFirst, double[] OfSecond) Change(ReadOnlySpan<double> ofFirst, ReadOnlySpan<double> ofSecond)
    {
        var solution = new double[schur.Order.Length];
        for (int k = 0; k < solution.Length; k++)
        {
            solution[k] = ofSecond[schur.Order[k]] - Dense.Dot(coupling[schur.Order[k]], ofFirst);
        }

        schur.Solve(solution);
        schur.SolveTransposed(solution);
        var first = new double[ofFirst.Length];
        var second = new double[ofSecond.Length];
        for (int k = 0; k < solution.Length; k++)
        {
            Dense.AddScaled(first, -solution[k], coupling[schur.Order[k]]);
            second[schur.Order[k]] = solution[k] - ofSecond[schur.Order[k]];
        }

        return (first, second);
    }

    /// <summary>Turns potentials on a body into modes. A body whose charge is given does not answer a constant one.</summary>
    private static void ToModes(double[][] potentials, InteriorBasis basis, bool fixesCharge)
    {
        double[] unit = basis.ModesOfUnitPotential;
        double capacitance = Dense.Dot(unit, unit);
        foreach (double[] values in potentials)
        {
            basis.Factor.Solve(values);
            Dense.AddScaled(values, fixesCharge ? -Dense.Dot(unit, values) / capacitance : 0, unit);
        }
    }
}

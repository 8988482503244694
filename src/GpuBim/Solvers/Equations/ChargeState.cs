using GpuBim.Numerics;

namespace GpuBim.Solvers.Equations;

/// <summary>The charge on all bodies for one excitation or one scene.</summary>
/// <param name="Totals">The charge of each body.</param>
/// <param name="Potentials">The potential of each body.</param>
/// <param name="Perturbation">The charge of each node beyond its share of the body's equilibrium density.</param>
/// <param name="Field">The applied field.</param>
/// <param name="Drive">The norm of the right-hand side, which is a potential. A relative residual is measured against it.</param>
internal sealed record ChargeState(double[] Totals, double[] Potentials, double[] Perturbation, Vector3D Field, double Drive)
{
    /// <summary>The sum of the first few of some states, each times its weight.</summary>
    public static ChargeState Sum(IEnumerable<double> weights, IReadOnlyList<ChargeState> terms)
    {
        int bodies = terms[0].Totals.Length;
        var sum = new ChargeState(new double[bodies], new double[bodies], new double[terms[0].Perturbation.Length], default, 0);
        foreach ((double weight, ChargeState term) in weights.Zip(terms))
        {
            Dense.AddScaled(sum.Totals, weight, term.Totals);
            Dense.AddScaled(sum.Potentials, weight, term.Potentials);
            Dense.AddScaled(sum.Perturbation, weight, term.Perturbation);
            sum = sum with { Field = sum.Field + weight * term.Field, Drive = sum.Drive + Math.Abs(weight) * term.Drive };
        }

        return sum;
    }

    /// <summary>The charge of each node.</summary>
    public double[] Whole(BodyBasis[] bodies)
    {
        double[] charges = Densities.InEquilibrium(bodies, Totals);
        Dense.AddScaled(charges, 1, Perturbation);
        return charges;
    }
}

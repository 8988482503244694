using GpuBim.Numerics;

namespace GpuBim.Solvers.Charges;

/// <summary>A charge in equilibrium on the bodies of <see cref="Problem.Space"/>.</summary>
/// <param name="Totals">The charge of each body.</param>
/// <param name="Potentials">The potential of each body.</param>
/// <param name="Departure">The charge of each node beyond its share of the <see cref="BaseCharges"/>.</param>
/// <param name="Field">The applied field.</param>
internal sealed record Distribution(double[] Totals, double[] Potentials, double[] Departure, Vector3D Field)
{
    /// <summary>The sum of the first few of some distributions, each times its weight.</summary>
    public static Distribution Sum(IEnumerable<double> weights, IReadOnlyList<Distribution> terms)
    {
        (int bodies, int nodes) = (terms[0].Totals.Length, terms[0].Departure.Length);
        var sum = new Distribution(new double[bodies], new double[bodies], new double[nodes], default);
        foreach ((double weight, Distribution term) in weights.Zip(terms))
        {
            Dense.AddScaled(sum.Totals, weight, term.Totals);
            Dense.AddScaled(sum.Potentials, weight, term.Potentials);
            Dense.AddScaled(sum.Departure, weight, term.Departure);
            sum = sum with { Field = sum.Field + weight * term.Field };
        }

        return sum;
    }
}

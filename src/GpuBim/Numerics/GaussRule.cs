using System.Collections.Concurrent;

namespace GpuBim.Numerics;

/// <summary>The Gauss-Legendre rule on [−1, 1], nodes ascending, accurate to rounding at every order.</summary>
internal sealed class GaussRule
{
    private static readonly ConcurrentDictionary<int, GaussRule> Known = new();

    private GaussRule(int count)
    {
        Nodes = new double[count];
        Weights = new double[count];
        for (int k = 0; k < (count + 1) / 2; k++)
        {
            double x = double.CosPi((k + 0.75) / (count + 0.5)), slope = 1;
            for (int newton = 0; newton < 6; newton++)
            {
                double value = x;
                double previous = 1;
                for (int n = 1; n < count; n++)
                {
                    (value, previous) = (((2 * n + 1) * x * value - n * previous) / (n + 1), value);
                }

                slope = count * (previous - x * value) / ((1 - x) * (1 + x));
                x -= value / slope;
            }

            Nodes[k] = -x;
            Nodes[count - 1 - k] = x;
            Weights[k] = Weights[count - 1 - k] = 2 / ((1 - x) * (1 + x) * slope * slope);
        }
    }

    public double[] Nodes { get; }

    public double[] Weights { get; }

    /// <summary>The weights for integrals against 1 + taper × x.</summary>
    public double[] Tapered(double taper) => [.. Weights.Zip(Nodes, (weight, x) => weight * (1 + taper * x))];

    public static GaussRule Of(int count) => Known.GetOrAdd(count, n => new GaussRule(n));
}

using MathNet.Numerics.Integration;

namespace GpuBim.Analytic;

/// <summary>
/// The two averages of a harmonic function over a body's focal set: the centre of a sphere, the focal segment of a prolate
/// spheroid or the focal disc of an oblate one. Seen from outside, the body's charge and dipole are spread over that set.
/// </summary>
/// <param name="OverCharge">⟨ψ⟩, weighted as the charge is spread.</param>
/// <param name="OverDipole">⟪ψ⟫, weighted as the dipole is spread.</param>
/// <param name="Order">The order of the rule that gave them.</param>
/// <param name="Converged">False if the highest order was not enough.</param>
internal readonly record struct FocalAverage(Vector3D OverCharge, Vector3D OverDipole, int Order, bool Converged)
{
    /// <summary>The convergence is geometric, so the finer of two rules that agree this well is exact to rounding.</summary>
    public const double Tolerance = 1e-12;

    private const int LowestOrder = 8, PanelOrder = 32, HighestOnSegment = 1 << 18, HighestOnDisc = 1 << 11;

    /// <summary>
    /// Averages a function of the offset from the centre, doubling the order until the change is below the tolerance times
    /// the mean of |ψ|, or times <paramref name="leastScale"/> if that is greater.
    /// </summary>
    public static FocalAverage Of(
        in Particle body,
        Func<Vector3D, Vector3D> function,
        double tolerance = Tolerance,
        double leastScale = 0,
        CancellationToken cancellation = default)
    {
        FocalAverage average = default;
        int highest = body.FocalSquare > 0 ? HighestOnSegment : HighestOnDisc;
        for (int order = LowestOrder; order <= highest && !average.Converged; order *= 2)
        {
            cancellation.ThrowIfCancellationRequested();
            Vector3D overCharge = default;
            Vector3D overDipole = default;
            double scale = 0;
            foreach ((Vector3D offset, double charge, double dipole) in Nodes(body, order))
            {
                Vector3D value = function(offset);
                overCharge += charge * value;
                overDipole += dipole * value;
                scale += charge * value.Length;
            }

            double change = Math.Max((overCharge - average.OverCharge).Length, (overDipole - average.OverDipole).Length);
            bool settled = order > LowestOrder && change <= tolerance * Math.Max(scale, leastScale);
            average = new(overCharge, overDipole, order, settled || body.IsSphere);
        }

        return average;
    }

    /// <summary>The offsets from the centre, with their weights in ⟨ ⟩ and in ⟪ ⟫; a sphere has one node at any order.</summary>
    public static IEnumerable<(Vector3D Offset, double Charge, double Dipole)> Nodes(in Particle body, int order) =>
        body.IsSphere ? [(default, 1, 1)]
        : body.FocalSquare > 0 ? Segment(body.FocalRadius * body.Axis, order)
        : Disc(body.FocalRadius, body.Axis, order);

    /// <summary>y = c τ p, with weights dτ/2 and ¾ (1 − τ²) dτ.</summary>
    private static IEnumerable<(Vector3D, double, double)> Segment(Vector3D focus, int order) =>
        GaussLegendre(order).Select(node => (node.Tau * focus, node.Weight / 2, 0.75 * (1 - node.Tau * node.Tau) * node.Weight));

    /// <summary>Rings of radius c √(1 − τ²) for τ in (0, 1), with weights dτ and 3τ² dτ, in equal steps of the angle.</summary>
    private static IEnumerable<(Vector3D, double, double)> Disc(double radius, Vector3D axis, int order)
    {
        // Angles that start at an irrational fraction of a step are not shared between orders,
        // which could then agree by aliasing.
        Vector3D e1 = axis.Perpendicular(), e2 = axis.Cross(e1);
        Vector3D[] rim = [.. Enumerable.Range(0, order)
            .Select(step => double.SinCosPi(2 * (step + Math.Sqrt(0.5)) / order))
            .Select(angle => radius * (angle.CosPi * e1 + angle.SinPi * e2))];
        foreach ((double tau, double weight) in GaussLegendre(order).Where(node => node.Tau > 0))
        {
            double ring = Math.Sqrt((1 - tau) * (1 + tau));
            foreach (Vector3D spoke in rim)
            {
                yield return (ring * spoke, weight / order, 3 * tau * tau * weight / order);
            }
        }
    }

    /// <summary>A rule of that many nodes on [−1, 1]; a high order is made of equal panels.</summary>
    private static IEnumerable<(double Tau, double Weight)> GaussLegendre(int order)
    {
        var rule = new GaussLegendreRule(-1, 1, Math.Min(order, PanelOrder));
        int panels = order / rule.Order;
        for (int panel = 0; panel < panels; panel++)
        {
            for (int k = 0; k < rule.Order; k++)
            {
                yield return ((2 * panel + 1 - panels + rule.GetAbscissa(k)) / panels, rule.GetWeight(k) / panels);
            }
        }
    }
}

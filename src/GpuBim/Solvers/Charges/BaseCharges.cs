using GpuBim.Discretization;
using GpuBim.Numerics;

namespace GpuBim.Solvers.Charges;

/// <summary>
/// A fixed unit charge on each body, from which solutions depart by a neutral charge. That keeps each total exact, and with it
/// the digits of the force on a distant neutral body. Where nothing better is known, the charge is uniform.
/// </summary>
internal class BaseCharges
{
    public BaseCharges(NodeSet nodes)
        : this(nodes, nodes.Select(node => node.Area))
    {
    }

    /// <summary>Takes the charges up to a factor on each body.</summary>
    protected BaseCharges(NodeSet nodes, double[] shares)
    {
        (Nodes, Charges) = (nodes, shares);
        for (int body = 0; body < Bodies; body++)
        {
            Span<double> own = Charges.AsSpan(nodes.Of(body));
            Dense.Scaled(1 / Total(Charges, body), own).CopyTo(own);
        }
    }

    public NodeSet Nodes { get; }

    /// <summary>The charge of each node; with their images, those of each body add up to 1.</summary>
    public double[] Charges { get; }

    protected int Bodies => Nodes.Scene.Bodies.Count;

    /// <summary>The sum of values over a body's nodes and their images.</summary>
    public double Total(double[] values, int body) => Nodes.Mirrors.Images * Dense.Sum(values.AsSpan(Nodes.Of(body)));

    /// <summary>The departure of the charges of the nodes.</summary>
    public double[] Neutral(double[] charges) => Plus(charges, body => -Total(charges, body));

    /// <summary>The charge of each node.</summary>
    public double[] Whole(Distribution distribution) => Plus(distribution.Departure, body => distribution.Totals[body]);

    /// <summary>The dipole of a body about its centre.</summary>
    public Vector3D Dipole(Distribution distribution, int body) =>
        distribution.Totals[body] * Centroid(body) + Nodes.Moment(distribution.Departure, body);

    /// <summary>The charges of the nodes whose field is summed; <see cref="InClosedForm"/> gives the rest.</summary>
    public virtual double[] ToSum(Distribution distribution) => Whole(distribution);

    public virtual (double Potential, Vector3D Field) InClosedForm(Distribution distribution, Vector3D point) => default;

    protected virtual Vector3D Centroid(int body) => Nodes.Moment(Charges, body);

    private double[] Plus(double[] charges, Func<int, double> total)
    {
        double[] sum = [.. charges];
        for (int body = 0; body < Bodies; body++)
        {
            Dense.AddScaled(sum.AsSpan(Nodes.Of(body)), total(body), Charges.AsSpan(Nodes.Of(body)));
        }

        return sum;
    }
}

using GpuBim.Numerics;
using GpuBim.Operators;
using static System.FormattableString;

namespace GpuBim.Solvers.Equations;

/// <summary>
/// Holds each kernel's operator to a law that no empty or stale buffer obeys. The error estimate cannot do that: on a device that
/// computes nothing, the full and the reduced solution agree perfectly.
/// </summary>
internal static class OperatorCheck
{
    /// <summary>
    /// A law may be missed by this share. That is far more than the coarsest mesh errs by, so that only a broken device fails.
    /// </summary>
    private const double Slack = 0.2;

    /// <summary>The charge is negative, so that the result differs from what the solve has left in the buffers.</summary>
    private const double Charge = -1;

    /// <summary>
    /// Tries the first body of each kernel that the solve has used. Sums over interior charges check themselves.
    /// </summary>
    /// <exception cref="DeviceException">A law does not hold.</exception>
    public static void Require(Assembly assembly, Densities densities)
    {
        Formulation formulation = assembly.Context.Formulation;
        IEnumerable<BodyBasis> tried =
            densities.Bodies.Where(body => body.Interior is null).DistinctBy(body => formulation.BalancesFlux(body.Body));
        foreach (BodyBasis body in tried.Where(body => assembly.HasLayerOf(body.Body)))
        {
            LayerMap alone = assembly.LayerOf(body.Body).Alone(body.Body);
            string? breach = formulation.BalancesFlux(body.Body) ? OfGaussLaw(body, alone) : OfThomsonTheorem(body, alone);
            if (breach is not null)
            {
                throw DeviceException.WrongResults(assembly.Context.Job.Device.Info.Name, breach);
            }
        }
    }

    /// <summary>The flux of the mean of the fields on the two sides of a surface is 2π times its charge.</summary>
    /// <remarks>A NaN passes here and below, since the estimate already keeps it from converging.</remarks>
    private static string? OfGaussLaw(BodyBasis body, LayerMap alone)
    {
        double[] fields = alone([Dense.Scaled(Charge, body.Equilibrium)])[0];
        double share = body.Mesh.Total(Dense.Times(fields, Areas(body))) / (2 * Math.PI * Charge);
        return Math.Abs(share - 1) > Slack ? Invariant($"a flux is {share:G3} times that of Gauss's law") : null;
    }

    /// <summary>No charge within a ball has less energy than it has when it lies evenly on the ball's surface.</summary>
    private static string? OfThomsonTheorem(BodyBasis body, LayerMap alone)
    {
        double[] areas = Areas(body);
        double[] charges = Dense.Scaled(Charge / body.Mesh.Total(areas), areas);
        double energy = body.Mesh.Total(Dense.Times(charges, alone([charges])[0]));
        double share = energy / (Charge * Charge / body.Conductor.Shape.OuterRadius);
        return share < 1 - Slack ? Invariant($"an energy is {share:G3} times the least possible") : null;
    }

    private static double[] Areas(BodyBasis body) => Array.ConvertAll(body.Nodes.ToArray(), node => node.Area);
}

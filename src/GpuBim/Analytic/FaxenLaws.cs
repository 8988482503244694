namespace GpuBim.Analytic;

/// <summary>
/// The exact charge and dipole of a spheroid or sphere in any ambient potential φ∞ whose sources lie outside it.
/// The ambient is a function of position, evaluated only at points within the body.
/// </summary>
public static class FaxenLaws
{
    /// <summary>The potential V = Q/C₀ + ⟨φ∞⟩ that the body takes with its own charge.</summary>
    /// <param name="body">The body.</param>
    /// <param name="ambientPotential">φ∞, as it would be without the body.</param>
    /// <param name="tolerance">The relative accuracy of the average; raise it for an ambient that is itself approximate.</param>
    /// <exception cref="InvalidInputException">The ambient is not finite and smooth within the body.</exception>
    public static double Potential(
        in Particle body, Func<Vector3D, double> ambientPotential, double tolerance = FocalAverage.Tolerance) =>
        MeanPotential(body, ambientPotential, tolerance) + body.Charge / body.Capacitance;

    /// <summary>The charge Q = C₀ (V − ⟨φ∞⟩) that the body takes when it is held at a potential.</summary>
    /// <param name="body">The body; its own charge is ignored.</param>
    /// <param name="potential">V, which is zero for a grounded body.</param>
    /// <param name="ambientPotential">φ∞, as it would be without the body.</param>
    /// <param name="tolerance">The relative accuracy of the average; raise it for an ambient that is itself approximate.</param>
    /// <exception cref="InvalidInputException">V is not finite, or the ambient is not smooth within the body.</exception>
    public static double Charge(
        in Particle body, double potential, Func<Vector3D, double> ambientPotential, double tolerance = FocalAverage.Tolerance) =>
        body.Capacitance * (Require.Finite(potential, "the potential") - MeanPotential(body, ambientPotential, tolerance));

    /// <summary>The dipole d = α·⟪E∞⟫ about the body's centre, whatever its charge.</summary>
    /// <param name="body">The body.</param>
    /// <param name="ambientField">E∞ = −∇φ∞, as it would be without the body.</param>
    /// <param name="tolerance">The relative accuracy of the average; raise it for an ambient that is itself approximate.</param>
    /// <exception cref="InvalidInputException">The ambient is not finite and smooth within the body.</exception>
    public static Vector3D Dipole(
        in Particle body, Func<Vector3D, Vector3D> ambientField, double tolerance = FocalAverage.Tolerance)
    {
        ArgumentNullException.ThrowIfNull(ambientField);
        return body.InducedDipole(Average(body, ambientField, tolerance).OverDipole);
    }

    private static double MeanPotential(in Particle body, Func<Vector3D, double> ambientPotential, double tolerance)
    {
        ArgumentNullException.ThrowIfNull(ambientPotential);
        return Average(body, point => new(ambientPotential(point), 0, 0), tolerance).OverCharge.X;
    }

    private static FocalAverage Average(in Particle body, Func<Vector3D, Vector3D> ambient, double tolerance)
    {
        body.RequireShape();
        Vector3D center = body.Center, e1 = body.Axis.Perpendicular();
        Vector3D Sample(Vector3D offset) => Require.Finite(ambient(center + offset), "the ambient at a point within the body");

        // An ambient that vanishes on the focal set is only rounding noise there, so take its scale from a point off that set.
        Vector3D skew = 0.31 * body.A * body.Axis + body.B * (0.47 * e1 + 0.23 * body.Axis.Cross(e1));
        FocalAverage average = FocalAverage.Of(body, Sample, Require.Positive(tolerance, "the tolerance"), Sample(skew).Length);
        return average.Converged
            ? average
            : throw InvalidInputException.Because(
                $"the ambient's average did not converge to {tolerance:0e0}; move its sources away, or raise the tolerance.");
    }
}

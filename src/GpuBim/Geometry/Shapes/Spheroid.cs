namespace GpuBim;

/// <summary>An ellipsoid of revolution about z: prolate for κ &gt; 1, oblate for κ &lt; 1.</summary>
public class Spheroid : Ellipsoid
{
    /// <summary>Creates the spheroid with semi-axis <paramref name="a"/> along its axis and equatorial radius a/κ.</summary>
    /// <exception cref="InvalidInputException">A value is not positive and finite.</exception>
    public Spheroid(double a, double kappa)
        : base(Require.Positive(a, "a") / Require.Positive(kappa, "kappa"), a / kappa, a) => Kappa = kappa;

    /// <summary>The semi-axis along the symmetry axis; the short one for an oblate body.</summary>
    public double A => SemiAxes.Z;

    /// <summary>The equatorial radius, a/κ.</summary>
    public double B => SemiAxes.X;

    /// <summary>The aspect ratio κ = a/b.</summary>
    public double Kappa { get; }
}

using GpuBim.Geometry.Distances;

namespace GpuBim;

/// <summary>
/// The system of Joshi and Roy: a spheroid with a = 1 at the origin, axis z, and a sphere of radius γ centred at
/// (d_min(ψ) + s)(sin ψ, 0, cos ψ), where d_min is the distance at contact and s the separation.
/// </summary>
public sealed record SpheroidSpherePair
{
    /// <summary>Creates the pair from κ, γ and ψ.</summary>
    public SpheroidSpherePair(double kappa, double gamma, double psiDegrees = 0)
    {
        Kappa = kappa;
        Gamma = gamma;
        PsiDegrees = psiDegrees;
    }

    /// <summary>The spheroid's aspect ratio κ.</summary>
    public double Kappa { get; init; }

    /// <summary>The sphere's radius γ.</summary>
    public double Gamma { get; init; }

    /// <summary>The angle ψ between the spheroid's axis and the line of centres.</summary>
    public double PsiDegrees { get; init; }

    /// <summary>Where the two touch at separation zero.</summary>
    /// <exception cref="InvalidInputException">κ or γ is not positive and finite, or ψ is not finite.</exception>
    public SpheroidSphereContact Contact =>
        SpheroidSphereContact.Find(new Spheroid(1, Kappa), Require.Positive(Gamma, "gamma"), PsiDegrees);

    /// <summary>The unit vector from the spheroid's centre to the sphere's.</summary>
    public Vector3D Direction => new(double.SinPi(PsiDegrees / 180), 0, double.CosPi(PsiDegrees / 180));

    /// <summary>The scene at a separation, with its gap held to full precision however small it is.</summary>
    /// <exception cref="InvalidInputException">A value is out of range, or the separation is not positive.</exception>
    public Scene At(double separation, double spheroidCharge = 1, double sphereCharge = 1)
    {
        SpheroidSphereContact contact = Contact;
        if (Require.Finite(separation, "the separation") <= 0)
        {
            string state = "the spheroid and the sphere " + (separation == 0 ? "touch" : "overlap");
            throw InvalidInputException.Because(
                $"{state}, by a depth of {Math.Abs(separation)} along the line of centres; give a positive separation.");
        }

        var spheroid = new Conductor(new Spheroid(1, Kappa), charge: spheroidCharge, name: "spheroid");
        var sphere = new Conductor(
            new Sphere(Gamma), (contact.Distance + separation) * Direction, charge: sphereCharge, name: "sphere");
        var slide = new Slide(spheroid.Placed, sphere.Placed, Direction);
        var touching = new Slide.Stop(contact.Distance, new(Width: 0, contact.Normal));
        return new Scene(spheroid, sphere, slide.Beyond(touching, Require.Positive(separation, "the separation")).Gap);
    }
}

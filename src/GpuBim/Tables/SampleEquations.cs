using GpuBim.NearContact;

namespace GpuBim.Tables;

/// <summary>
/// The nine linear equations that one sample sets for the excess E. An error δE changes the energy by −½ V·δE·V, so they ask
/// that ½ V·E·V be right, and its gradient at fixed charges, each on the scale of the tolerance and for three sets of charges.
/// </summary>
internal sealed class SampleEquations
{
    public const int Count = 9;

    private readonly Sample sample;
    private readonly Probe[] energies, forces;
    private readonly Vector3D radial, sideways;

    public SampleEquations(Sample sample)
    {
        this.sample = sample;
        Probe ForEnergy(double q1, double q2) => new(q1, q2, sample.Potentials(q1, q2), 2 / sample.PotentialMatrix.Largest);
        Probe ForForce(double q1, double q2) =>
            new(q1, q2, sample.Potentials(q1, q2), 1 / (ErrorEstimate.ForceAllowance * sample.For(q1, q2).ForceScale));

        // The force is least, and so hardest to get right, on a neutral body and at equal potentials.
        (double k1, double k2, _) = PairCapacitance.Of(sample.PotentialMatrix);
        energies = [ForEnergy(1, 0), ForEnergy(0, 1), ForEnergy(1, -1)];
        forces = [ForForce(1, 0), ForForce(0, 1), ForForce(k1, k2)];

        Vector3D x = sample.Center;
        radial = x.Unit();
        sideways = Math.Max(1, x.Length / sample.Scene.Bodies.Max(body => body.Shape.OuterRadius)) * radial.Cross(Vector3D.UnitY);
    }

    /// <summary>Writes the left-hand sides for an excess.</summary>
    public void Apply(CapacitanceExcess excess, Span<double> rows) => Write(rows, probe =>
    {
        (Graded v1, Graded v2) = probe.Potentials;
        (double e1, double e2) = excess.Charges(v1.Value, v2.Value);
        return Form(probe, e1, e2, excess.Force(v1.Value, v2.Value));
    });

    /// <summary>
    /// Writes the right-hand sides: E V = Q − Q̃ and ½ V·∇E·V = F − F̃, where the reflection has Q̃ and F̃ at the same V.
    /// </summary>
    public void Target(Span<double> rows) => Write(rows, probe =>
    {
        SecondReflection p = sample.Reflection;
        double v1 = probe.Potentials.First.Value;
        double v2 = probe.Potentials.Second.Value;
        double determinant = p.Pair.Phi11 * p.Pair.Phi22 - p.Pair.Phi12 * p.Pair.Phi12;
        double q1 = (p.Pair.Phi22 * v1 - p.Pair.Phi12 * v2) / determinant;
        double q2 = (p.Pair.Phi11 * v2 - p.Pair.Phi12 * v1) / determinant;
        Vector3D reflected = p.Pair.Load(q1, q2).Force;
        return Form(probe, probe.Q1 - q1, probe.Q2 - q2, sample.For(probe.Q1, probe.Q2).Forces[1] - reflected);
    });

    /// <summary>½ V·E·V and its gradient, from E V and ½ V·∇E·V.</summary>
    private static Graded Form(Probe probe, double e1, double e2, Vector3D force)
    {
        (Graded v1, Graded v2) = probe.Potentials;
        return new((e1 * v1.Value + e2 * v2.Value) / 2, force + e1 * v1.Gradient + e2 * v2.Gradient);
    }

    private void Write(Span<double> rows, Func<Probe, Graded> form)
    {
        for (int k = 0; k < 3; k++)
        {
            Vector3D gradient = forces[k].Weight * form(forces[k]).Gradient;
            new Vector3D(energies[k].Weight * form(energies[k]).Value, gradient.Dot(radial), gradient.Dot(sideways))
                .Write(rows, 3 * k);
        }
    }

    private sealed record Probe(double Q1, double Q2, (Graded First, Graded Second) Potentials, double Weight);
}

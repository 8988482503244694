namespace GpuBim.Analytic;

/// <summary>
/// What two bodies of any spheroidal shape do to each other in a reflection. The closed-form fields of one are averaged over
/// the focal set of the other; by reciprocity either choice gives everything but the torque on the averaged body.
/// </summary>
internal sealed class Coupling
{
    private readonly Particle[] bodies;
    private readonly int orderOverI, orderOverJ;

    /// <summary>Couples two of the bodies.</summary>
    public Coupling(Particle[] bodies, int first, int second, CancellationToken cancellation)
    {
        this.bodies = bodies;
        FocalAverage? overFirst = Resolve(bodies[second], bodies[first], cancellation);
        FocalAverage? overSecond = Resolve(bodies[first], bodies[second], cancellation);
        Converged = overFirst?.Converged != false && overSecond?.Converged != false;
        int firstOrder = overFirst?.Order ?? int.MaxValue;
        int secondOrder = overSecond?.Order ?? int.MaxValue;
        (I, J) = secondOrder <= firstOrder ? (first, second) : (second, first);
        orderOverJ = Math.Min(firstOrder, secondOrder);
        orderOverI = Math.Max(firstOrder, secondOrder);

        foreach ((ExteriorField exterior, double charge, double dipole) in Samples(I, J, orderOverJ))
        {
            Potential += charge * exterior.G;
            FieldOnI -= charge * exterior.N;
            FieldOnJ += dipole * exterior.E;
            Closeness = Math.Max(Closeness, exterior.Closeness);
        }

        Closeness = Math.Max(Closeness, bodies[J].IsSphere
            ? bodies[J].A / bodies[I].FocalDistance(bodies[J].Center - bodies[I].Center)
            : Samples(J, I, orderOverI).Max(sample => sample.Exterior.Closeness));
    }

    /// <summary>The body whose fields are averaged.</summary>
    public int I { get; }

    /// <summary>
    /// The body that they are averaged over: a sphere if there is one, else the one that needs the lower order.
    /// </summary>
    public int J { get; }

    /// <summary>Φ_ij of the first reflection, ⟨G_i⟩_j.</summary>
    public double Potential { get; }

    /// <summary>The field that polarises body i, per unit charge on body j: ⟪E_j⟫_i = −⟨N_i⟩_j.</summary>
    public Vector3D FieldOnI { get; }

    /// <summary>The field that polarises body j, per unit charge on body i: ⟪E_i⟫_j.</summary>
    public Vector3D FieldOnJ { get; }

    /// <inheritdoc cref="PairInteraction.Closeness"/>
    public double Closeness { get; }

    /// <summary>Whether both averages converged.</summary>
    public bool Converged { get; }

    /// <summary>The force on body i, which j feels reversed, and the torque on each, given the induced dipoles.</summary>
    public (Vector3D ForceOnI, Vector3D TorqueOnI, Vector3D TorqueOnJ) Loads(Vector3D[] dipoles)
    {
        (Vector3D force, Vector3D torque) = Load(I, J, orderOverJ, dipoles);
        return (force, torque, bodies[J].IsSphere ? default : Load(J, I, orderOverI, dipoles).Torque);
    }

    /// <summary>
    /// Finds the order that resolves the source's field on the target's focal set. All the integrands have the singularities of
    /// that field, so one order serves them all. Null for a sphere's field on a spheroid, which is never needed.
    /// </summary>
    private static FocalAverage? Resolve(Particle source, in Particle target, CancellationToken cancellation)
    {
        Vector3D apart = target.Center - source.Center;
        return source.IsSphere && !target.IsSphere
            ? null
            : FocalAverage.Of(target, offset => new ExteriorField(source, apart + offset).E, cancellation: cancellation);
    }

    private (Vector3D Force, Vector3D Torque) Load(int source, int target, int order, Vector3D[] dipoles)
    {
        (Vector3D Force, Vector3D Torque) sum = default;
        foreach ((ExteriorField exterior, double charge, double dipole) in Samples(source, target, order))
        {
            (Vector3D force, Vector3D torque) =
                exterior.Load(bodies[source].Charge, dipoles[source], charge * bodies[target].Charge, dipole * dipoles[target]);
            sum = (sum.Force + force, sum.Torque + torque);
        }

        return sum;
    }

    private IEnumerable<(ExteriorField Exterior, double Charge, double Dipole)> Samples(int source, int target, int order)
    {
        Vector3D apart = bodies[target].Center - bodies[source].Center;
        return FocalAverage.Nodes(bodies[target], order)
            .Select(node => (new ExteriorField(bodies[source], apart + node.Offset), node.Charge, node.Dipole));
    }
}

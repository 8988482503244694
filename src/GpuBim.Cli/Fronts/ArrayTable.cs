using GpuBim.Analytic;
using GpuBim.Cli.Output;
using GpuBim.Tables;

namespace GpuBim.Cli.Fronts;

/// <summary>
/// A table that takes and gives plain arrays of doubles, for C and Python. The layouts are those of gpubim.h, and never change.
/// It allocates nothing, and threads may share it.
/// </summary>
internal sealed class ArrayTable(PairTable table)
{
    /// <summary>The doubles in one pose, and in one interaction.</summary>
    public const int PoseLength = 12, InteractionLength = 14;

    // Where each quantity starts in a pose.
    private const int Offset = 0, Axis = 3, SecondAxis = 6, Charges = 9, SemiAxis = 11;

    // Where each quantity starts in an interaction.
    private const int Force = 0, Torque = 3, SecondTorque = 6, Energy = 9, Phi = 10, Gap = 13;

    /// <summary>The bodies for a = 1. A pose of another size is scaled to them, since a new shape would allocate.</summary>
    private readonly Particle first = new(new Spheroid(1, table.Kappa));
    private readonly Particle second = new(new Spheroid(table.Gamma, table.SecondKappa));

    /// <summary>Prints the proportions and the accuracy, and returns whether that meets the table's tolerance.</summary>
    public ExitCode Describe(TextWriter output)
    {
        JsonOutput.WriteObject(output, writer => TableReport.WriteMembers(writer, table));
        return table.Converged ? ExitCode.Success : ExitCode.ToleranceNotMet;
    }

    /// <summary>Evaluates one pose, and returns whether it was valid. An invalid one gives NaN throughout.</summary>
    public bool TryEvaluate(ReadOnlySpan<double> pose, Span<double> interaction)
    {
        if (Fault(pose) is not null)
        {
            interaction.Fill(double.NaN);
            return false;
        }

        double a = pose[SemiAxis];
        Particle one = Turned(first, VectorAt(pose, Axis)) with { Charge = pose[Charges] };
        Particle other = Turned(second, VectorAt(pose, SecondAxis)) with
        {
            Center = VectorAt(pose, Offset) / a,
            Charge = pose[Charges + 1],
        };

        TableInteraction unit = table.Evaluate(one, other);
        Store(unit.Force / (a * a), interaction, Force);
        Store(unit.Torque / a, interaction, Torque);
        Store(unit.SecondTorque / a, interaction, SecondTorque);
        interaction[Energy] = unit.Energy / a;
        interaction[Phi] = unit.Phi11 / a;
        interaction[Phi + 1] = unit.Phi12 / a;
        interaction[Phi + 2] = unit.Phi22 / a;
        interaction[Gap] = unit.Gap * a;
        return true;
    }

    /// <summary>Says what makes a pose invalid; null if nothing does. The axis of a sphere is not looked at.</summary>
    public string? Fault(ReadOnlySpan<double> pose)
    {
        double a = pose[SemiAxis];
        return !(a is >= 1 / Require.Largest and <= Require.Largest) ? "the semi-axis a is not a positive, finite number"
            : !IsFinite(VectorAt(pose, Offset) / a) ? "the offset is not finite"
            : !first.IsSphere && !IsDirection(VectorAt(pose, Axis)) ? "the axis is zero or not finite"
            : !second.IsSphere && !IsDirection(VectorAt(pose, SecondAxis)) ? "the second axis is zero or not finite"
            : !IsFinite(pose[Charges]) || !IsFinite(pose[Charges + 1]) ? "a charge is not finite"
            : null;
    }

    private static bool IsFinite(double value) => Math.Abs(value) <= Require.Largest;

    private static bool IsFinite(Vector3D v) => IsFinite(v.X) && IsFinite(v.Y) && IsFinite(v.Z);

    private static bool IsDirection(Vector3D v) => IsFinite(v) && (v.X != 0 || v.Y != 0 || v.Z != 0);

    private static Vector3D VectorAt(ReadOnlySpan<double> values, int start) =>
        new(values[start], values[start + 1], values[start + 2]);

    private static void Store(Vector3D vector, Span<double> values, int start)
    {
        values[start] = vector.X;
        values[start + 1] = vector.Y;
        values[start + 2] = vector.Z;
    }

    private static Particle Turned(in Particle body, Vector3D axis) => body.IsSphere ? body : body with { Axis = axis };
}

using GpuBim.Discretization;
using GpuBim.Discretization.Interior;
using GpuBim.Numerics;
using GpuBim.Operators;

namespace GpuBim.Solvers.Equations;

/// <summary>The row of a node is Diagonal × (its charge) + Factor × (the layer's value at it).</summary>
internal readonly record struct RowCoefficients(double Diagonal, double Factor);

/// <summary>
/// The equation that the charge on one body obeys, which gives that body's rows of the <see cref="BlockOperator"/>. The rows are
/// scaled so that their norm over the body is about the error of potential that they leave unbalanced.
/// <para>
/// A new boundary condition is a new subclass, which <see cref="Formulation"/> then assigns to the bodies that have it. One
/// that is not a conductor's also has to say in <see cref="Equilibria"/> what its body does alone.
/// </para>
/// </summary>
internal abstract class BoundaryCondition
{
    /// <summary>No field enters the body, whose charge is given.</summary>
    public static BoundaryCondition ZeroFlux { get; } = new ZeroFluxCondition();

    /// <summary>The potential is constant on the body, whose charge is given.</summary>
    public static BoundaryCondition Equipotential { get; } = new EquipotentialCondition();

    /// <summary>The potential on the body is given.</summary>
    public static BoundaryCondition Held { get; } = new HeldCondition();

    /// <summary>The potential is constant on a body with interior charges, whose net charge is given.</summary>
    public static BoundaryCondition EquipotentialInside { get; } = new InteriorCondition(fixesCharge: true);

    /// <summary>The potential of a body with interior charges is given.</summary>
    public static BoundaryCondition HeldInside { get; } = new InteriorCondition(fixesCharge: false);

    /// <summary>The completed double layer itself, whose unknown is a density of dipoles.</summary>
    public static BoundaryCondition DoubleLayer { get; } = new DoubleLayerCondition();

    /// <summary>The kernel that its rows take.</summary>
    public abstract LayerForm Form { get; }

    /// <summary>Whether the body's charge is given, so that only the neutral part of its unknowns acts.</summary>
    public abstract bool FixesCharge { get; }

    /// <summary>The coefficients of the row of a node, on a body that has so many.</summary>
    public abstract RowCoefficients Coefficients(in Node node, int count);

    /// <summary>
    /// What an applied field adds to the layer's value at a node. Its potential is taken from the body's centre.
    /// </summary>
    public abstract double Applied(in Node node, Vector3D field);

    /// <summary>Adds what couples all rows of the body and makes the operator invertible, if anything does.</summary>
    public virtual void Complete(BodyBasis body, ReadOnlySpan<double> charges, Span<double> rows)
    {
    }

    /// <summary>Keeps the part of the rows that the trial space can balance, which is Galerkin's condition.</summary>
    public abstract void Project(BodyBasis body, Span<double> rows);

    /// <summary>
    /// Robin's equation σ − n·E/2π = 0, which is the adjoint of the completed double layer of Joshi and Roy. Since only the
    /// neutral part of σ acts, it is (I − K + Pᵀ) σ. Each row is multiplied by √area, so that their norm is the L² norm.
    /// </summary>
    private class ZeroFluxCondition : BoundaryCondition
    {
        public override LayerForm Form => LayerForm.Adjoint;

        public override bool FixesCharge => true;

        public override RowCoefficients Coefficients(in Node node, int count) =>
            new(1 / Math.Sqrt(node.Area), -Math.Sqrt(node.Area) / (2 * Math.PI));

        public override double Applied(in Node node, Vector3D field) => field.Dot(node.Normal);

        /// <summary>A row times √area is a charge.</summary>
        public override void Project(BodyBasis body, Span<double> rows)
        {
            ReadOnlySpan<Node> nodes = body.Nodes;
            for (int k = 0; k < rows.Length; k++)
            {
                rows[k] *= Math.Sqrt(nodes[k].Area);
            }

            body.Space.ProjectCharges(body.Body, rows);
            for (int k = 0; k < rows.Length; k++)
            {
                rows[k] /= Math.Sqrt(nodes[k].Area);
            }
        }
    }

    /// <summary>
    /// (I + L + P) q = φ, where P is the mean of q under the equilibrium density. An unknown is q times the node's area.
    /// </summary>
    private sealed class DoubleLayerCondition : ZeroFluxCondition
    {
        public override LayerForm Form => LayerForm.DoubleLayer;

        public override bool FixesCharge => false;

        public override RowCoefficients Coefficients(in Node node, int count) =>
            new(1 / Math.Sqrt(node.Area), Math.Sqrt(node.Area) / (2 * Math.PI));

        public override void Complete(BodyBasis body, ReadOnlySpan<double> charges, Span<double> rows)
        {
            double mean = body.MeanDensity(charges);
            for (int k = 0; k < rows.Length; k++)
            {
                rows[k] += Math.Sqrt(body.Nodes[k].Area) * mean;
            }
        }
    }

    /// <summary>The single-layer equation φ = V. The norm of its rows is the root mean square over the nodes.</summary>
    private class HeldCondition : BoundaryCondition
    {
        public override LayerForm Form => LayerForm.SingleLayer;

        public override bool FixesCharge => false;

        public override RowCoefficients Coefficients(in Node node, int count) => new(0, 1 / Math.Sqrt(count));

        public override double Applied(in Node node, Vector3D field) => -field.Dot(node.Arm);

        public override void Project(BodyBasis body, Span<double> rows) => body.Space.ProjectValues(body.Body, rows);
    }

    /// <summary>
    /// The same with V unknown. The rows lose their mean, and the net charge over the body's size takes its place.
    /// </summary>
    private sealed class EquipotentialCondition : HeldCondition
    {
        public override bool FixesCharge => true;

        public override void Complete(BodyBasis body, ReadOnlySpan<double> charges, Span<double> rows)
        {
            double ofCharge = body.Mesh.Total(charges) / body.Conductor.Shape.OuterRadius / Math.Sqrt(rows.Length);
            double shift = ofCharge - Dense.Sum(rows) / rows.Length;
            foreach (ref double row in rows)
            {
                row += shift;
            }
        }
    }

    /// <summary>
    /// The single-layer equation at a body's interior charges. Potentials φ there hardly show a short wave on the surface, so the
    /// rows are the modes L⁻¹φ, whose norm is the root of an energy, over the root of the body's size. If V is unknown, the rows
    /// lose their part along a constant potential, and the net charge takes its place.
    /// </summary>
    private sealed class InteriorCondition(bool fixesCharge) : HeldCondition
    {
        public override bool FixesCharge => fixesCharge;

        public override RowCoefficients Coefficients(in Node node, int count) => new(0, 1);

        public override void Complete(BodyBasis body, ReadOnlySpan<double> charges, Span<double> rows)
        {
            InteriorBasis basis = body.Interior!;
            Span<double> modes = rows[..basis.CountIn(body.Space.IsReduced)];

            // A large constant would leave its rounding, magnified, in the highest modes.
            double constant = fixesCharge ? rows[0] : 0;
            foreach (ref double row in modes)
            {
                row -= constant;
            }

            basis.Factor.Solve(modes);
            if (fixesCharge)
            {
                ReadOnlySpan<double> unit = basis.ModesOfUnitPotential.AsSpan(0, modes.Length);
                Dense.AddScaled(modes, (Dense.Sum(charges) - Dense.Dot(unit, modes)) / Dense.Dot(unit, unit), unit);
            }

            Dense.Scale(modes, 1 / Math.Sqrt(body.Conductor.Shape.OuterRadius));
        }

        public override void Project(BodyBasis body, Span<double> rows) =>
            rows[body.Interior!.CountIn(isReduced: true)..].Clear();
    }
}

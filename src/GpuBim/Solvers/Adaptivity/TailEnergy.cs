using GpuBim.Discretization;
using GpuBim.Discretization.Interior;
using GpuBim.Numerics;

namespace GpuBim.Solvers.Adaptivity;

/// <summary>The highest degrees of a density along one parameter of one element, which the reduced space lacks.</summary>
/// <param name="Energy">Their electrostatic energy, which is about the error that leaving them out makes in Σ QV.</param>
/// <param name="Charge">About the sum of the magnitudes of their charges.</param>
/// <param name="InGap">
/// The element's energy in a gap that is narrower than its nodes are apart, times the tail's amplitude over the density's.
/// </param>
/// <param name="Decay">ln ρ, where each degree is 1/ρ of the one before.</param>
internal readonly record struct Tail(double Energy, double Charge, double InGap, double Decay);

/// <summary>
/// Measures the tails of densities on a mesh. A density is expanded on each element in orthonormal polynomials. Its highest
/// degrees are a wave of charge σ whose wavenumber k follows from the spacing of the nodes, and such a wave has the energy (2π/k)
/// ∫ σ² dS. Two waves that face each other at a distance h add 2 exp(−kh) σ₁σ₂, so that opposite ones nearly cancel across a
/// narrow gap.
/// </summary>
internal sealed class TailEnergy
{
    private readonly Mesh mesh;

    /// <summary>For each element, the factors along u and then those along v.</summary>
    private readonly Factors[] factors;

    public TailEnergy(Mesh mesh)
    {
        this.mesh = mesh;
        factors = [.. Enumerable.Range(0, 2 * mesh.Elements.Count).Select(k => FactorsOf(k / 2, (Parameter)(k % 2)))];
    }

    /// <summary>For each element, the tail of some charges along u and then that along v.</summary>
    public Tail[] Of(double[] charges)
    {
        var coefficients = new double[mesh.Count];
        foreach ((int index, Element element) in mesh.Elements.Index())
        {
            if (element is InteriorElement interior)
            {
                interior.Basis.Modes(charges.AsSpan(mesh.NodesOn(index))).CopyTo(coefficients.AsSpan(mesh.NodesOn(index)));
                continue;
            }

            var expansion = new TensorMap(
                LineMap.OrthogonalPolynomials(element.Orders.U, element.Taper),
                LineMap.OrthogonalPolynomials(element.Orders.V, 0));
            expansion.Apply(charges.AsSpan(mesh.NodesOn(index)), coefficients.AsSpan(mesh.NodesOn(index)));
        }

        return [.. Enumerable.Range(0, factors.Length).Select(k => TailOf(coefficients, k / 2, (Parameter)(k % 2)))];
    }

    /// <summary>
    /// The tail of interior charges is the modes that the reduced space lacks, whose squares are their energies.
    /// </summary>
    private static Tail TailOf(InteriorBasis basis, ReadOnlySpan<double> modes)
    {
        double norm = Dense.Norm(modes[basis.CountIn(isReduced: true)..]);
        return new(Energy: norm * norm, Charge: norm * Dense.Norm(basis.ModesOfUnitPotential), InGap: 0, Decay: 0);
    }

    private Tail TailOf(double[] coefficients, int element, Parameter parameter)
    {
        if (mesh.Elements[element] is InteriorElement interior)
        {
            return parameter == Parameter.U ? TailOf(interior.Basis, coefficients.AsSpan(mesh.NodesOn(element))) : default;
        }

        Orders orders = mesh.Elements[element].Orders;
        int kept = TrialSpace.ReducedOrder(orders[parameter]);
        int dropped = orders[parameter] - kept;
        ReadOnlySpan<double> own = coefficients.AsSpan(mesh.NodesOn(element));
        ReadOnlySpan<double> across = mesh.Facing(element) is int other ? coefficients.AsSpan(mesh.NodesOn(other)) : default;
        double all = 0;
        double before = 0;
        double tail = 0;
        double bothSides = 0;
        for (int k = 0; k < own.Length; k++)
        {
            int degree = parameter == Parameter.U ? k / orders.V : k % orders.V;
            double square = own[k] * own[k];
            all += square;
            if (degree >= kept)
            {
                tail += square;
                bothSides += across.IsEmpty ? 0 : (own[k] + across[k]) * (own[k] + across[k]);
            }
            else if (degree >= kept - dropped)
            {
                before += square;
            }
        }

        Factors factor = factors[2 * element + (int)parameter];
        return tail == 0 ? default : new(
            Energy: factor.Unscreened * tail + factor.Screened * bothSides / 2,
            Charge: Math.Sqrt(factor.Weight * tail),
            InGap: factor.Gap * Math.Sqrt(tail * all),
            Decay: Math.Log(before / tail) / (2 * dropped));
    }

    /// <summary>Averages the energy of a wave over the nodes of an element, for a unit sum of its squared coefficients.</summary>
    private Factors FactorsOf(int element, Parameter parameter)
    {
        if (mesh.Elements[element] is InteriorElement)
        {
            return default;
        }

        Orders orders = mesh.Elements[element].Orders;
        ReadOnlySpan<Node> nodes = mesh.Nodes(mesh.NodesOn(element));
        Factors sum = default;
        for (int k = 0; k < nodes.Length; k++)
        {
            // Across the wave the element's own width bounds the wavelength.
            Node node = nodes[k];
            double wavenumber = parameter == Parameter.U
                ? double.Hypot(Math.PI / node.SpacingU, 1 / (orders.V * node.SpacingV))
                : double.Hypot(Math.PI / node.SpacingV, 1 / (orders.U * node.SpacingU));
            double gap = GapAt(element, k);
            double screening = Math.Exp(-wavenumber * gap);
            double perLength = 2 * Math.PI * node.Weight * node.Weight / node.Area;
            sum = new(
                sum.Unscreened + perLength / wavenumber * (1 - screening),
                sum.Screened + perLength / wavenumber * screening,
                sum.Gap + (screening == 0 ? 0 : perLength * gap * screening),
                sum.Weight + node.Weight);
        }

        double images = mesh.Mirrors.Images / sum.Weight;
        return new(images * sum.Unscreened, images * sum.Screened, images * sum.Gap, sum.Weight);
    }

    /// <summary>
    /// The distance from a node to the one that faces it, or else to its image in the ground plane, if there is either.
    /// </summary>
    private double GapAt(int element, int node)
    {
        Vector3D Position(int on) => mesh.Scene.Bodies[mesh.Elements[on].Body].Center + mesh[mesh.FirstNodes[on] + node].Arm;
        return mesh.Facing(element) is int other
            ? (Position(other) - Position(element)).Length
            : 2 * Math.Abs(Position(element).Z - (mesh.Scene.GroundPlane ?? double.NegativeInfinity));
    }

    /// <summary>What turns the squared coefficients of a tail into its energies.</summary>
    /// <param name="Unscreened">The part of a wave's energy that an opposite wave across the gap cannot cancel.</param>
    /// <param name="Screened">The part that it can cancel.</param>
    /// <param name="Gap">The energy 2πhσ² of the field inside a gap h, where that is narrower than the wave is long.</param>
    /// <param name="Weight">The sum of the quadrature weights of the nodes.</param>
    private readonly record struct Factors(double Unscreened, double Screened, double Gap, double Weight);
}

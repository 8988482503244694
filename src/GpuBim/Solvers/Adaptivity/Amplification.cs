using GpuBim.Discretization;
using GpuBim.Discretization.Surfaces;
using GpuBim.Solvers.Equations;
using GpuBim.Solvers.Quantities;

namespace GpuBim.Solvers.Adaptivity;

/// <summary>
/// The factors by which a relative error in the linear system can grow on its way to a result, on the scale of the tolerance.
/// They are 1 for the usual scene, and large where a result is a small difference: C across a narrow gap, or a weak induced
/// dipole.
/// </summary>
/// <param name="OfResidual">The factor for the residual of the iteration.</param>
/// <param name="OfQuadrature">The factor for the error of the quadrature and of the fast sum.</param>
internal readonly record struct Amplification(double OfResidual, double OfQuadrature)
{
    /// <summary>
    /// Up to this factor, a slender body's potential is covered by the share of the tolerance that a residual may take.
    /// </summary>
    private const double SlendernessCovered = 8;

    /// <summary>
    /// Along a slender body Robin's operator is nearly singular, so an error of its quadrature changes the induced dipole by the
    /// slenderness over about this much. Needles with κ = 30 showed 6.
    /// </summary>
    private const double SlendernessInQuadrature = 4;

    /// <summary>An error that changes across an element of width w is a field of about this many times itself over w.</summary>
    private const double SlopeOfError = 3;

    /// <summary>
    /// Up to this many bodies need no tighter residual. For 100 spheroids the guess is then 7, and their solution shows 10.
    /// </summary>
    private const double BodiesWithoutCrowding = 16;

    /// <summary>The same for interior charges, whose steps cost less. For 125 spheres the guess is 6, and they show 7.</summary>
    private const double InteriorBodiesWithoutCrowding = 4;

    /// <summary>
    /// Between interior charges only the fast sum errs. On random packings at volume fractions from 1e-6 to 0.2, the dipoles were
    /// off by up to the accuracy of the operator, which the second number covers twice. Where the factor for a quadrature was
    /// large, they were off by up to 0.015 of what that predicts, and the first number is the share of it that counts.
    /// </summary>
    private const double ShareOfFastSum = 0.05, OfFastSum = 6;

    /// <summary>The factor for the fast sum grows with the width of a cloud, and is about 1 for this many spheres.</summary>
    private const double BodiesOfUnitCloud = 4000;

    /// <summary>The factors that the geometry shows before anything is solved.</summary>
    public static Amplification Before(Mesh mesh, SolveContext context, ProbeSites probes)
    {
        Formulation formulation = context.Formulation;
        double atProbes = probes.Outside.Length == 0
            ? 1
            : mesh.OnSurfaces.Elements.Select((_, k) => AtProbes(mesh.OnSurfaces, k, probes)).Append(1).Max();
        double slender = MaxSlenderness(mesh.Scene, formulation);
        double allowance = context.Problem.PromisesDipoles ? 1 : ErrorEstimate.ForceAllowance;
        double inDipoles = slender / (SlendernessInQuadrature * allowance);
        double ofQuadrature = Math.Max(Math.Max(1, atProbes), Math.Max(inDipoles, AcrossFlatGaps(mesh)));
        double ofBodies = Math.Max(slender / SlendernessCovered, MaxSharpness(mesh.Scene, formulation));
        return new(Math.Max(ofBodies, ofQuadrature), ofQuadrature);
    }

    /// <summary>
    /// A guess at the factors that <see cref="Of"/> will find, which saves a second step. Without the matrices each dipole must
    /// meet the tolerance, and one body may hold the residual of all. So the factor grows like the root of their number.
    /// </summary>
    public static Amplification Foreseen(Problem problem, Formulation formulation)
    {
        if (formulation.Interior is null)
        {
            double crowding = problem.HasMatrices ? 0 : Math.Sqrt(problem.Bodies / BodiesWithoutCrowding);
            return new(Math.Max(1, crowding * MaxSlenderness(problem.Scene, formulation)), 1);
        }

        double aspect = problem.Scene.Bodies
            .Where((_, body) => formulation.IsInterior(body))
            .Average(body => body.Shape.OuterRadius / body.Shape.InnerRadius);
        double ofCrowd = problem.HasMatrices ? 0 : Math.Sqrt(problem.Bodies / InteriorBodiesWithoutCrowding);
        double ofResidual = ofCrowd * Math.Max(aspect, MaxSharpness(problem.Scene, formulation));
        return new(Math.Max(1, ofResidual), Math.Max(1, aspect * aspect * Math.Cbrt(problem.Bodies / BodiesOfUnitCloud)));
    }

    public Amplification Max(Amplification other) =>
        new(Math.Max(OfResidual, other.OfResidual), Math.Max(OfQuadrature, other.OfQuadrature));

    /// <summary>The factors that a solution shows.</summary>
    public static Amplification Of(Densities densities, Evaluation evaluation, Formulation formulation)
    {
        Solution solution = evaluation.Solution;
        double condition = Condition(densities, evaluation.State);
        double dipoleScale = solution.DipoleScale * (solution.FollowsFromMatrix ? ErrorEstimate.ForceAllowance : 1);
        var factors = new Amplification(condition, condition);
        foreach (BodyBasis body in densities.Bodies)
        {
            // An error of potential δ across a body of size a gives it the dipole δa². The field there turns that into a torque.
            Surroundings around = evaluation.Surroundings[body.Body];
            double square = Math.Pow(body.Conductor.Shape.OuterRadius, 2);
            double throughDipole = square * Math.Max(
                Ratio(1, dipoleScale), Ratio(around.Field, ErrorEstimate.ForceAllowance * solution.TorqueScale));

            // It gives a held body the charge δC, where C is far above that of the body alone if it has a narrow gap.
            double capacitance = densities.Matrices is var (_, c) ? c[body.Body, body.Body] : body.Capacitance;
            double throughPotential = solution.Scene.Bodies[body.Body].Potential is null
                ? Ratio(around.Coupling, solution.PotentialScale)
                : Ratio(around.Coupling * capacitance, solution.ChargeScale);

            // Only the single layer has to find a small variation of a large potential. A residual flux polarises a slender body
            // most.
            bool balancesFlux = formulation.BalancesFlux(body.Body);
            double ofQuadrature = balancesFlux ? 0 : around.NearPotential * throughDipole;
            if (body.Interior is not null)
            {
                ofQuadrature = Math.Max(ShareOfFastSum * ofQuadrature, Math.Min(OfFastSum, 2 * ofQuadrature));
            }

            double slenderness = balancesFlux ? Slenderness(body.Conductor) : 1;
            double ofResidual = evaluation.State.Drive * Math.Max(slenderness * throughDipole, throughPotential);
            ofResidual = Math.Max(ofResidual, evaluation.State.Drive * square * DipoleAtProbes(solution, body.Conductor));
            factors = factors.Max(new(Sharpness(formulation, body.Body) * ofResidual, ofQuadrature));
        }

        return factors;
    }

    /// <summary>The largest field of a unit dipole on a body at a probe outside the conductors, over its allowance.</summary>
    private static double DipoleAtProbes(Solution solution, Conductor body)
    {
        double Relative(Probe probe)
        {
            double distance = Math.Max((probe.Position - body.Center).Length, body.Shape.OuterRadius);
            return Ratio(1 / (distance * distance * distance), ErrorEstimate.ForceAllowance * probe.FieldScale);
        }

        return solution.Probes.Where(probe => probe.Field != default).Select(Relative).DefaultIfEmpty().Max();
    }

    /// <summary>A quantity whose scale is zero is exactly zero, and has no error to amplify.</summary>
    private static double Ratio(double value, double scale) => scale == 0 ? 0 : value / scale;

    /// <summary>
    /// How much more charge a body takes for its potential than it would alone, as it does across a narrow gap of large area.
    /// </summary>
    private static double Condition(Densities densities, ChargeState state)
    {
        if (densities.Matrices is var (phi, c))
        {
            bool needsInverse = densities.Problem.PromisesCapacitance || densities.Problem.HoldsAny;

            // An error δ in Φᵢᵢ changes Cᵢᵢ by δCᵢᵢ². It is relative to Φᵢᵢ, or near the plane to the larger right-hand side.
            double OfDiagonal(int i) => c[i, i] * Math.Max(phi[i, i], densities.Columns[i].Drive * c[i, i] / c.Largest);
            double ofInverse = needsInverse ? Enumerable.Range(0, c.Size).Max(OfDiagonal) : 1;

            // The ground plane cancels most of the potential that a body near it would have alone.
            return Math.Max(ofInverse, densities.Bodies.Max(body => 1 / body.Capacitance) / phi.Largest);
        }

        double potential = state.Potentials.Max(Math.Abs) + state.Drive * (state.Field == default ? 0 : 1);
        return densities.Bodies.Select(body => Ratio(Math.Abs(state.Totals[body.Body]), potential * body.Capacitance))
            .Append(1)
            .Max();
    }

    /// <summary>
    /// The residual of Robin's equation is a flux into a body, which may run its whole length through its narrowest section. That
    /// moves the potential a √(ab)/(bc) times as far as on a sphere, for semi-axes a ≥ b ≥ c.
    /// </summary>
    private static double Slenderness(Conductor body)
    {
        Shape shape = body.Shape;
        double middle = shape is Ellipsoid { SemiAxes: var (x, y, z) }
            ? x + y + z - shape.OuterRadius - shape.InnerRadius
            : shape.InnerRadius;
        return shape.OuterRadius / shape.InnerRadius * Math.Sqrt(shape.OuterRadius / middle);
    }

    /// <summary>
    /// The residual on interior charges is measured by its energy on each body alone. A spike of charge at a gap has 1/μ times
    /// more of that than the pair has, so a residual there goes about the root of that further. Half of it covered the errors at
    /// gaps of 1e-2 and 1e-4 twice over.
    /// </summary>
    private static double Sharpness(Formulation formulation, int body) =>
        formulation.IsInterior(body) ? Math.Max(1, 0.5 / Math.Sqrt(formulation.Interior!.LeastRelativeDepth(body))) : 1;

    private static double MaxSharpness(Scene scene, Formulation formulation) =>
        Enumerable.Range(0, scene.Bodies.Count).Max(body => Sharpness(formulation, body));

    private static double MaxSlenderness(Scene scene, Formulation formulation) =>
        scene.Bodies.Where((_, body) => formulation.BalancesFlux(body)).Select(Slenderness).Append(1).Max();

    /// <summary>
    /// The largest ratio of the capacitance A/4πh across a body's flat gaps to its size, which <see cref="Condition"/> will find.
    /// </summary>
    private static double AcrossFlatGaps(Mesh mesh)
    {
        var capacitances = new double[mesh.Bodies];
        foreach (int index in Enumerable.Range(0, mesh.Elements.Count).Where(mesh.IsInFlatGap))
        {
            var own = (SurfaceElement)mesh.Elements[index];
            var other = (SurfaceElement)mesh.Elements[mesh.Facing(index)!.Value];
            double width = (other.At(0, 0) - own.At(0, 0)).Length;
            capacitances[own.Body] += own.Grid.Nodes.Sum(node => node.Area) / (4 * Math.PI * width);
        }

        return capacitances.Zip(mesh.Scene.Bodies, (capacitance, body) => capacitance / body.Shape.OuterRadius).Max();
    }

    /// <summary>The factor for the field at the probes beside an element, if there are any.</summary>
    private static double AtProbes(Mesh mesh, int element, ProbeSites probes)
    {
        Node[] nodes = mesh.Nodes(mesh.NodesOn(element)).ToArray();
        Orders orders = mesh.Elements[element].Orders;
        Conductor body = mesh.Scene.Bodies[mesh.Elements[element].Body];
        double lengthU = nodes.Sum(node => node.SpacingU) / orders.V;
        double lengthV = nodes.Sum(node => node.SpacingV) / orders.U;
        bool isProbed = Enumerable.Range(0, mesh.Mirrors.Images)
            .Select(image => body.Center + mesh.Mirrors.Reflect(image, nodes[nodes.Length / 2].Arm))
            .Any(middle => probes.Within(middle, Math.Max(lengthU, lengthV)).Count > 0);
        return isProbed ? SlopeOfError * body.Shape.OuterRadius / Math.Min(lengthU, lengthV) / ErrorEstimate.ForceAllowance : 0;
    }
}

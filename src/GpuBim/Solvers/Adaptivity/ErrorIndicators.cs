using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Interior;
using GpuBim.Geometry.Distances;
using GpuBim.Numerics;
using GpuBim.Solvers.Equations;
using GpuBim.Solvers.Quantities;

namespace GpuBim.Solvers.Adaptivity;

/// <summary>
/// Says where the error of a solution comes from. An element has one indicator along u and one along v, at 2k and 2k + 1. Each is
/// the largest error, on the scale of the tolerance, that the <see cref="Tail"/> of a density there makes in any quantity.
/// </summary>
internal sealed class ErrorIndicators
{
    /// <summary>
    /// Where a gap is narrower than the nodes are apart, Robin's equation is hypersingular, and its error is this share of the
    /// tail itself rather than of its square. Pairs of spheres, against the exact series, show 0.15 to 0.4.
    /// </summary>
    private const double ShareInGap = 0.2;

    /// <summary>
    /// The field of a tail falls off like a multipole of its degree, so only probes within this many radii of it count.
    /// </summary>
    private const double ProbeReach = 3;

    private readonly Densities densities;
    private readonly Formulation formulation;
    private readonly TailEnergy tails;

    /// <summary>Finds the indicators of the matrices, the potentials and the polarisability, all of which are energies.</summary>
    public ErrorIndicators(Densities densities, Formulation formulation, Job job)
    {
        this.densities = densities;
        this.formulation = formulation;
        tails = new(Mesh);
        Errors = new double[2 * Mesh.Elements.Count];
        Decays = new double[Errors.Length];
        (ChargeState State, double Scale)[] energies = [.. Energies().Where(energy => energy.Scale > 0)];
        Tail[][] found =
            job.Device.Workers.Map(energies.Length, k => tails.Of(densities.Whole(energies[k].State)), job.Cancellation);
        foreach (((_, double scale), Tail[] own) in energies.Zip(found))
        {
            TailEnergy = Math.Max(TailEnergy, own.Sum(tail => tail.Energy) / scale);
            Raise(own, k => ErrorOfEnergy(own, k) / scale);
        }
    }

    public Mesh Mesh => densities.Mesh;

    public double[] Errors { get; }

    /// <summary>For each indicator, the <see cref="Tail.Decay"/> of the density that sets it.</summary>
    public double[] Decays { get; }

    /// <summary>The largest energy of all the tails of a density, over the energy that it is compared with.</summary>
    public double TailEnergy { get; }

    /// <summary>
    /// Adds the indicators of a scene's dipoles, forces and probes, whose scales are known only once it is evaluated.
    /// </summary>
    public void Include(Evaluation evaluation, ProbeSites probes)
    {
        Solution solution = evaluation.Solution;
        double[] perturbation = evaluation.State.Perturbation;
        Tail[] whole = tails.Of(densities.Whole(evaluation.State));
        Tail[] induced = tails.Of(perturbation);

        // A dipole p on a body of size a has the energy p²/a³, and its relative error is about that of the energy.
        double allowance = solution.FollowsFromMatrix ? ErrorEstimate.ForceAllowance : 1;
        double InducedCharge(BodyBasis body) => Mesh.Unsigned(body.Body, perturbation[body.Range]);
        double InducedEnergy(BodyBasis body) => Math.Pow(InducedCharge(body), 2) / body.Conductor.Shape.OuterRadius;
        double[] energies = Array.ConvertAll(densities.Bodies, InducedEnergy);
        double OfDipole(int k)
        {
            int body = Mesh.Elements[k / 2].Body;
            double dipole = Math.Sqrt(energies[body] * Math.Pow(Mesh.Scene.Bodies[body].Shape.OuterRadius, 3));
            double relativeError = Discrepancy.Share(ErrorOfEnergy(induced, k), energies[body]);
            return relativeError * Discrepancy.Share(dipole, solution.DipoleScale) / allowance;
        }

        Raise(induced, OfDipole);

        // A force is the derivative of the energy, and the induced charge changes over the distance to the nearest body.
        double[] clearances = [.. Enumerable.Range(0, Mesh.Elements.Count).Select(Clearance)];
        double OfForce(int k) => 2 * Math.Sqrt(ErrorOfEnergy(whole, k) * ErrorOfEnergy(induced, k)) / clearances[k / 2];
        Raise(induced, k => Discrepancy.Share(OfForce(k), solution.ForceScale) / ErrorEstimate.ForceAllowance);

        if (probes.Outside.Length > 0)
        {
            double[] fieldScales = probes.FieldScalesOutside(solution);
            double[] exposures =
                [.. Enumerable.Range(0, Mesh.Elements.Count).Select(element => Exposure(element, probes, fieldScales))];
            Raise(whole, k => exposures[k / 2] * whole[k].Charge / ErrorEstimate.ForceAllowance);
        }
    }

    /// <summary>
    /// Shares a measured error of the charges among the elements at seams, as the charges of their tails are. Charge that crosses
    /// a seam, into another part or into the ground, costs next to no energy, so no other indicator shows it.
    /// </summary>
    public void IncludeSeams(Evaluation evaluation, double error)
    {
        bool IsAtSeam(int k) => Mesh.Scene.Bodies[Mesh.Elements[k / 2].Body].Shape.HasSeams
            && Mesh.Elements[k / 2].EndsAtSeam((Parameter)(k % 2));
        HashSet<int> atSeams = [.. Enumerable.Range(0, Errors.Length).Where(IsAtSeam)];
        if (atSeams.Count > 0)
        {
            Tail[] whole = tails.Of(densities.Whole(evaluation.State));
            double total = atSeams.Sum(k => whole[k].Charge);
            Raise(whole, k => atSeams.Contains(k) ? error * whole[k].Charge / total : 0);
        }
    }

    private double ErrorOfEnergy(Tail[] all, int k) =>
        all[k].Energy + (formulation.BalancesFlux(Mesh.Elements[k / 2].Body) ? ShareInGap * all[k].InGap : 0);

    private void Raise(Tail[] source, Func<int, double> error)
    {
        for (int k = 0; k < Errors.Length; k++)
        {
            double value = error(k);
            if (value > Errors[k])
            {
                Errors[k] = value;
                Decays[k] = source[k].Decay;
            }
        }
    }

    /// <summary>The densities whose energies are reported, each with the energy that its error is compared with.</summary>
    private IEnumerable<(ChargeState State, double Scale)> Energies()
    {
        Problem problem = densities.Problem;
        double OwnEnergy(ChargeState state) =>
            Math.Abs(Dense.Dot(state.Totals, state.Potentials) - densities.EnergyInField(state));
        if (densities.Matrices is not var (phi, c))
        {
            return densities.Columns.Select(state => (state, OwnEnergy(state)));
        }

        IEnumerable<int> bodies = Enumerable.Range(0, problem.Bodies);
        ChargeState AtUnitPotential(int j) => ChargeState.Sum(bodies.Select(i => c[i, j]), densities.Columns);
        IEnumerable<ChargeState> others =
            densities.Columns.Skip(problem.Bodies).Concat(problem.HoldsAny ? densities.OfScenes : []);
        return
        [
            .. bodies.Select(j => (densities.Columns[j], phi.Largest)),
            .. bodies.Where(_ => problem.PromisesCapacitance && problem.Bodies > 1).Select(j => (AtUnitPotential(j), c.Largest)),
            .. others.Select(state => (state, OwnEnergy(state))),
        ];
    }

    /// <summary>
    /// About the distance from an element to the nearest other body or image, and at most a few of its body's radii.
    /// </summary>
    private double Clearance(int element)
    {
        int body = Mesh.Elements[element].Body;
        if (Mesh.InteriorOf(body) is InteriorBasis basis)
        {
            return basis.Depth.Least;
        }

        Scene space = Mesh.Scene.InFreeSpace;
        Orders orders = Mesh.Elements[element].Orders;
        int[] corners = [0, orders.V - 1, orders.Count - orders.V, orders.Count - 1];
        Vector3D[] points = Array.ConvertAll(corners, k => space.Bodies[body].Center + Mesh[Mesh.FirstNodes[element] + k].Arm);
        double least = 4 * space.Bodies[body].Shape.OuterRadius;
        foreach (Conductor other in space.Neighbours(body).Select(k => space.Bodies[k]))
        {
            foreach (Vector3D point in points.Where(point => (point - other.Center).Length - other.Shape.OuterRadius < least))
            {
                least = Math.Min(least, other.Placed.Distance(point));
            }
        }

        return least;
    }

    /// <summary>
    /// The largest relative error of the field at a probe from a unit of tail on an element. On it, that field is 2πσ.
    /// </summary>
    private double Exposure(int element, ProbeSites probes, double[] fieldScales)
    {
        if (Mesh.Elements[element] is InteriorElement interior)
        {
            return Exposure(interior, probes, fieldScales);
        }

        Node[] nodes = Mesh.Nodes(Mesh.NodesOn(element)).ToArray();
        Vector3D center = Mesh.Scene.Bodies[Mesh.Elements[element].Body].Center;
        Vector3D middle = nodes.Aggregate(default(Vector3D), (sum, node) => sum + node.Arm) / nodes.Length;
        double radius = nodes.Max(node => (node.Arm - middle).Length);
        double area = nodes.Sum(node => node.Area);
        Orders orders = Mesh.Elements[element].Orders;
        double degree = TrialSpace.ReducedOrder(Math.Min(orders.U, orders.V));
        double largest = 0;

        // The element also stands for its mirror images, and a probe may be beside any of them.
        IEnumerable<(int Image, int Probe)> nearby =
            from image in Enumerable.Range(0, Mesh.Mirrors.Images)
            from probe in probes.Within(center + Mesh.Mirrors.Reflect(image, middle), ProbeReach * radius)
            select (image, probe);
        foreach ((int image, int probe) in nearby)
        {
            Vector3D arm = Mesh.Mirrors.Reflect(image, probes.Outside[probe] - center);
            double distance = nodes.Min(node => (arm - node.Arm).Length);
            double beyond = Math.Max(0, distance / radius - 1 / degree);
            double field = 2 * Math.PI / (area + distance * distance) * Math.Exp(-degree * Math.Asinh(2 * beyond));
            largest = Math.Max(largest, fieldScales[probe] == 0 ? 0 : field / fieldScales[probe]);
        }

        return largest;
    }

    /// <summary>
    /// The same for a body with interior charges, whose tail is about a multipole of the first degree that is left out.
    /// </summary>
    private double Exposure(InteriorElement element, ProbeSites probes, double[] fieldScales)
    {
        Conductor body = Mesh.Scene.Bodies[element.Body];
        double radius = body.Shape.OuterRadius;
        double degree = Math.Sqrt(element.Basis.Resolution.CountFor(4 * Math.PI) / 2.0);
        double Relative(int probe)
        {
            double distance = (probes.Outside[probe] - body.Center).Length;
            double field = degree * Math.Pow(radius / distance, degree) / (distance * distance);
            return fieldScales[probe] == 0 ? 0 : field / fieldScales[probe];
        }

        return probes.Within(body.Center, 2 * ProbeReach * radius).Select(Relative).DefaultIfEmpty().Max();
    }
}

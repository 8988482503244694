using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Numerics;
using GpuBim.Operators;
using GpuBim.Operators.Near;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Surface;

/// <summary>The surface charge at one resolution, for a unit charge on each body in turn, and all that follows from it.</summary>
internal sealed class SurfaceSolution
{
    /// <summary>The share of the patches' separate changes that counts as error, in case their sum is small by luck.</summary>
    private static readonly double Uncancelled = Tune.Get("THETA", 0.03);

    private readonly LoneCharges lone;

    /// <summary>For each unit charge, the charge of every node beyond the lone one.</summary>
    private readonly double[][] departures;

    /// <summary>For each body, whether its load is Maxwell's stress. It is kept as the order rises, so that loads can be compared.</summary>
    private readonly bool[] byStress;

    private readonly Load[] patchLoads;
    private readonly double[,] potentials;

    /// <summary>Solves on the nodes of <paramref name="pairs"/>, starting from a coarser solution on the same mesh if there is one.</summary>
    public SurfaceSolution(NearPairs pairs, Resolution resolution, SurfaceSolution? coarser, LinearSolver solver, Job job)
    {
        (Nodes, Resolution, lone) = (pairs.Nodes, resolution, new LoneCharges(pairs.Nodes, job));
        using (var equation = new CompletedEquation(pairs, LayerForm.Adjoint, lone, job))
        {
            double[][] fields = Array.ConvertAll(lone.NormalFields, field => Dense.Scaled(1 / (2 * Math.PI), field));
            Linear = equation.Solve(fields, coarser?.DensitiesAt(Nodes), resolution.Residual, solver);
        }

        job.Report(SolverStage.Forces, Nodes.Count);
        departures = Array.ConvertAll(Linear.Solutions, Neutral);
        byStress = coarser?.byStress ?? pairs.NearAnotherBody();
        potentials = Potentials();
        patchLoads = PatchLoads(job);
        Load[] loads = [.. Scene.Bodies.Select((_, body) => TotalLoad(body))];
        Solution = new(
            Scene, Method.Bim, new(loads.Length, (i, j) => potentials[i, j]), [.. loads.Select(l => l.Force)], [.. loads.Select(l => l.Torque)]);
    }

    public Nodes Nodes { get; }

    public Resolution Resolution { get; }

    public LinearSolution Linear { get; }

    public Solution Solution { get; }

    private Scene Scene => Nodes.Mesh.Scene;

    /// <summary>
    /// The error: the change from a coarser solution on the same mesh, or a breach of what the discretisation does not
    /// enforce, the symmetry of Φ and the balance of forces, if that is greater.
    /// </summary>
    public ErrorEstimate Estimate(SurfaceSolution coarser)
    {
        ErrorEstimate change = Solution.DifferenceFrom(coarser.Solution);
        double scale = Solution.PotentialMatrix.Largest, images = Nodes.Mirrors.Images;
        double asymmetry = new SymmetricMatrix(departures.Length, (i, j) => Math.Abs(potentials[i, j] - potentials[j, i])).Largest / scale;
        double imbalance = Solution.OnForceScale(Solution.Forces.Aggregate((a, b) => a + b), default) / departures.Length;
        double inPatches = images * departures.Select((_, column) => MovedPotential(coarser, column)).Max() / scale;
        double inLoads = images * Scene.Bodies.Select((_, body) => MovedLoad(coarser, body)).Max();
        if (Tune.Get("LOG", 0) > 0) { Console.Error.WriteLine($"   change {change.PotentialMatrix:0.0e0} {change.Forces:0.0e0} asym {asymmetry:0.0e0} imb {imbalance:0.0e0} patches {inPatches:0.0e0} {inLoads:0.0e0}"); }
        return new(
            Math.Max(Math.Max(change.PotentialMatrix, asymmetry), Uncancelled * inPatches),
            Math.Max(Math.Max(change.Forces, imbalance), Uncancelled * inLoads));
    }

    /// <summary>How far Φ from the double-layer equation itself, the mean of q over each body, is from this solution's.</summary>
    public double CrossCheck(NearPairs pairs, LinearSolver solver, Job job)
    {
        using var equation = new CompletedEquation(pairs, LayerForm.DoubleLayer, lone, job);
        double[][] densities = equation.Solve(lone.Potentials, null, Resolution.Residual, solver).Solutions;
        SymmetricMatrix phi = Solution.PotentialMatrix;
        return new SymmetricMatrix(phi.Size, (i, j) => lone.Total(Dense.Times(densities[j], lone.Charges), i) - phi[i, j]).Largest / phi.Largest;
    }

    /// <summary>The charge density at the nodes and their images, for the scene's own charges.</summary>
    public SurfacePoint[] SurfaceCharge()
    {
        double[] charges = WithLone(Departure());
        var points = new SurfacePoint[Nodes.Count * Nodes.Mirrors.Images];
        for (int k = 0; k < points.Length; k++)
        {
            (int node, int image) = Math.DivRem(k, Nodes.Mirrors.Images);
            (Patch patch, double area) = (Nodes.PatchOf(node), Nodes[node].Area);
            Vector3D position = patch.Surface.Center + Nodes.Mirrors.Reflect(image, Nodes.Arm(node));
            points[k] = new(patch.Body, position, Nodes.Mirrors.Reflect(image, Nodes[node].Normal), area, charges[node] / area);
        }

        return points;
    }

    /// <summary>The charges of a density, less the trace of net charge that discretisation leaves on each body.</summary>
    private double[] Neutral(double[] density)
    {
        double[] charges = Dense.Times(density, Nodes.Select(node => node.Area));
        for (int body = 0; body < Scene.Bodies.Count; body++)
        {
            Dense.AddScaled(charges.AsSpan(Nodes.Of(body)), -lone.Total(charges, body), lone.Charges.AsSpan(Nodes.Of(body)));
        }

        return charges;
    }

    /// <summary>By reciprocity with its lone charge, the potential of body i is ∮ σ Gᵢ over all bodies.</summary>
    private double[,] Potentials()
    {
        var phi = new double[departures.Length, departures.Length];
        for (int k = 0; k < phi.Length; k++)
        {
            (int i, int j) = Math.DivRem(k, departures.Length);
            (double[] g, Range own) = (lone.Potentials[i], Nodes.Of(j));
            phi[i, j] = Nodes.Mirrors.Images * (Dense.Dot(g.AsSpan(own), lone.Charges.AsSpan(own)) + Dense.Dot(g, departures[j]));
        }

        return phi;
    }

    private double[] Departure()
    {
        var sum = new double[Nodes.Count];
        foreach ((Conductor body, double[] departure) in Scene.Bodies.Zip(departures))
        {
            Dense.AddScaled(sum, body.Charge, departure);
        }

        return sum;
    }

    private double[] WithLone(double[] departure) =>
        [.. departure.Select((charge, k) => charge + Scene.Bodies[Nodes.PatchOf(k).Body].Charge * lone.Charges[k])];

    private Load[] PatchLoads(Job job)
    {
        var loads = new Load[Nodes.Mesh.Patches.Count];
        ILookup<bool, int> patches = Enumerable.Range(0, loads.Length).ToLookup(patch => byStress[Nodes.Mesh.Patches[patch].Body]);
        if (patches.Contains(true))
        {
            StressIntegral.AddTo(loads, [.. patches[true]], Nodes, Departure(), Resolution.Accuracy, job);
        }

        if (patches.Contains(false))
        {
            CoulombIntegral.AddTo(loads, [.. patches[false]], Nodes, WithLone(Departure()), job);
        }

        return loads;
    }

    private Load TotalLoad(int body)
    {
        (Vector3D force, Vector3D torque) = patchLoads[Nodes.Mesh.PatchesOf(body)].Aggregate((a, b) => a + b);
        int images = Nodes.Mirrors.Images;
        (force, torque) = (images * Nodes.Mirrors.Project(force), images * Nodes.Mirrors.ProjectAxial(torque));
        if (!byStress[body])
        {
            // The lone charge is centred on the body. The nodes miss that centre slightly, which would swamp a distant torque.
            (int first, int count) = Nodes.Of(body).GetOffsetAndLength(Nodes.Count);
            Vector3D miss = Enumerable.Range(first, count).Aggregate(default(Vector3D), (sum, k) => sum + lone.Charges[k] * Nodes.Arm(k));
            torque -= Scene.Bodies[body].Charge == 0 ? default : (images * Nodes.Mirrors.Project(miss)).Cross(force);
        }

        return new(force, Scene.Bodies[body].Surface.WithoutSpin(torque));
    }

    /// <summary>The departures as densities on other nodes of the same mesh; the polynomial is the charge per unit du dv.</summary>
    private double[][] DensitiesAt(Nodes finer)
    {
        TensorMap resample = TensorMap.Resampling(Nodes.Order, finer.Order);
        (double[] perWeight, double[] perArea) = (Nodes.Select(node => 1 / node.Weight), finer.Select(node => node.Weight / node.Area));
        return Array.ConvertAll(departures, charges => Dense.Times(resample.Apply(Dense.Times(charges, perWeight)), perArea));
    }

    /// <summary>The largest change in a potential if the charge that moved between patches had all moved the worst way.</summary>
    private double MovedPotential(SurfaceSolution coarser, int column)
    {
        double Charge(SurfaceSolution solution, int patch) =>
            new ArraySegment<double>(solution.departures[column], patch * solution.Nodes.PerPatch, solution.Nodes.PerPatch).Sum();
        double[] moved = [.. Enumerable.Range(0, patchLoads.Length).Select(patch => Math.Abs(Charge(this, patch) - Charge(coarser, patch)))];
        double Shift(int i, int patch) =>
            Math.Abs(lone.Potentials[i][patch * Nodes.PerPatch + Nodes.PerPatch / 2] - potentials[i, Nodes.Mesh.Patches[patch].Body]);
        return Enumerable.Range(0, departures.Length).Max(i => moved.Select((charge, patch) => charge * Shift(i, patch)).Sum());
    }

    private double MovedLoad(SurfaceSolution coarser, int body) =>
        patchLoads[Nodes.Mesh.PatchesOf(body)]
            .Zip(coarser.patchLoads[Nodes.Mesh.PatchesOf(body)], (a, b) => Solution.OnForceScale(a.Force - b.Force, a.Torque - b.Torque))
            .Sum();
}

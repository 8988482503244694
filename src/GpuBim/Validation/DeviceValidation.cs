using GpuBim.Analytic;
using GpuBim.Devices;
using GpuBim.Discretization.Surfaces;
using GpuBim.Geometry;
using GpuBim.Operators;
using GpuBim.Operators.Surfaces;

namespace GpuBim.Validation;

/// <summary>One result of a device beside an independent one.</summary>
/// <param name="Case">What was solved.</param>
/// <param name="Reference">What it is compared with.</param>
/// <param name="Error">
/// The relative difference; for solves, that in Φ or a hundredth of that in the forces, as for the tolerance.
/// </param>
/// <param name="Limit">The most that a sound device shows.</param>
internal sealed record DeviceCheck(string Case, string Reference, double Error, double Limit)
{
    /// <summary>Whether the error is within the limit.</summary>
    public bool Passed => Error <= Limit;
}

/// <summary>Whether a device gives the right digits, and how fast it is.</summary>
/// <param name="Checks">The comparisons; between them they run every kernel.</param>
/// <param name="PairsPerSecond">The measured rate of the double-layer sum.</param>
internal sealed record DeviceValidation(IReadOnlyList<DeviceCheck> Checks, double PairsPerSecond)
{
    /// <summary>Whether every check passed.</summary>
    public bool Passed => Checks.All(check => check.Passed);

    /// <summary>Solves a set of cases on a device, and compares them with closed forms and with the device <c>cpu</c>.</summary>
    /// <param name="device">The device to check.</param>
    /// <param name="progress">Told the fraction of the checks that is done.</param>
    /// <param name="cancellation">Stops the checks with an <see cref="OperationCanceledException"/>.</param>
    public static DeviceValidation Run(
        Device device, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(device);
        var cases = new Cases(new(device, Cancellation: cancellation));
        Func<DeviceCheck>[] steps =
        [
            () => cases.Spheres(Method.Bim, gap: 1, tolerance: 1e-9),
            () => cases.Spheres(Method.Bim, gap: 1e-4, tolerance: 1e-6),
            () => cases.Spheres(Method.Axial, gap: 1e-10, tolerance: 1e-10),
            () => cases.LoneCapacitance(kappa: 20),
            cases.Torus,
            () => cases.LoneEquilibrium(kappa: 4),
            () => cases.LoneEquilibrium(kappa: 0.25),
            () => cases.Distant(kappa: 4),
            () => cases.Distant(kappa: 0.25),
            () => cases.AgainstCpu(
                "κ = 4, ψ = 45°, separation 0.01", new SpheroidSpherePair(4, 0.45, 45).At(0.01, 1, 2), crossCheck: true),
            () => cases.AgainstCpu("three ellipsoids", Cases.ThreeEllipsoids, crossCheck: false),
            () => cases.AgainstCpu("rod and ring, gap 1e-3", Cases.RodOnRing, crossCheck: false, tolerance: 1e-2),
            () => cases.AgainstCpu("ring and bead, refined", Cases.RingAndBead, crossCheck: false, tolerance: 1e-2),
            () => cases.FastSum("fast sum", inFloats: false, limit: 1e-11),
            () => cases.FastSum("fast sum in floats", inFloats: true, limit: 2e-5),
        ];
        var checks = new List<DeviceCheck>();
        foreach (Func<DeviceCheck> step in steps)
        {
            checks.Add(step());
            progress?.Report((double)checks.Count / steps.Length);
        }

        return new(checks, PairSum.Rate(device, inFloats: false, cancellation));
    }

    private sealed class Cases(Job job)
    {
        /// <summary>
        /// Only doubles agree to eleven digits. The memory limit keeps a faulty device from refining for minutes.
        /// </summary>
        private static readonly SolverOptions Options = new() { Precision = Precision.Double, MemoryLimit = 200 << 20 };

        public static Scene ThreeEllipsoids => new(
            new Conductor(new Ellipsoid(1, 0.7, 0.4), charge: 1),
            new Conductor(new Spheroid(0.8, 2), new(1.5, 0.6, 0.5), Rotation.ZTo(new(1, 2, 3)), charge: -2),
            new Conductor(new Sphere(0.5), new(-0.3, 0.4, 1.3)));

        /// <summary>A capsule that stands on a torus, so that there are patches of every kind.</summary>
        public static Scene RodOnRing => new(
            new Conductor(new Torus(1, 0.5), charge: 1),
            new Conductor(new Capsule(0.5, 0.5), new(0.6, 0.8, 1.251), charge: -1));

        /// <summary>The weak force on the bead takes a second step, to which most weights are carried over.</summary>
        public static Scene RingAndBead => new(
            new Conductor(new Torus(1, 0.3), potential: 1),
            new Conductor(new Sphere(0.01), new(1, 1, 2)));

        private string CpuName => job.Device is VectorCpuDevice ? "cpu, 128-bit vectors" : "cpu";

        public DeviceCheck Spheres(Method method, double gap, double tolerance)
        {
            Scene scene = new SpheroidSpherePair(1, 0.5).At(gap, 1, 2);
            double error = ExactSpheres.Solve(scene).DifferenceFrom(Solve(scene, method, tolerance)).Tolerance;
            string name = FormattableString.Invariant($"two spheres, gap {gap:0e0}, {EnumNames.NameOf(method)}");
            return new(name, "exact series", error, tolerance);
        }

        /// <summary>The kernels for any shape, against the series in toroidal functions.</summary>
        public DeviceCheck Torus()
        {
            double capacitance = Solve(new(new Conductor(new Torus(4, 1))), Method.Bim, 1e-7).CapacitanceMatrix[0, 0];
            return new("torus", "exact series", Math.Abs(capacitance / 3.72768389276354 - 1), 1e-7);
        }

        public DeviceCheck LoneCapacitance(double kappa)
        {
            var shape = new Spheroid(1, kappa);
            double capacitance = Solve(new(new Conductor(shape, charge: 1)), Method.Bim, 1e-8).CapacitanceMatrix[0, 0];
            double error = Math.Abs(capacitance / SpheroidTheory.Capacitance(shape) - 1);
            return new(Name("lone capacitance", kappa), "closed form", error, 1e-13);
        }

        /// <summary>
        /// The solver starts from the lone charge and so never puts it to the kernels. Here they must leave it unchanged.
        /// </summary>
        public DeviceCheck LoneEquilibrium(double kappa)
        {
            var scene = new Scene(new Conductor(new Spheroid(1, kappa)));
            SurfaceMesh mesh = new SurfaceMesher(scene, Mirrors.None, tolerance: 1e-11, probes: [], job).Build(_ => true);
            PlacedEllipsoid body = scene.Bodies[0].Surface;
            double[] charges = mesh.Select(node => node.Area / body.AreaNormal(body.Unmap(node.Arm)).Length);
            using var memory = new DeviceScope(job.Device);
            using var potentials = new SurfacePotentials(job, (_, _) => { });
            var request = new LayerRequest("adjoint", LayerForm.Adjoint, _ => true, Columns: 1, Accuracy: 1e-11);
            double[] fields = potentials.Assemble(mesh, request, memory).Whole([charges])[0];
            double error =
                fields.Select((field, k) => Math.Abs(field * mesh[k].Area / (2 * Math.PI * charges[k]) - 1)).Aggregate(Math.Max);
            return new(Name("lone surface charge", kappa), "closed form", error, 1e-8);
        }

        /// <summary>
        /// So far apart, the second reflection gives even the torque and the force on a neutral body to six digits.
        /// </summary>
        public DeviceCheck Distant(double kappa)
        {
            Scene scene = new SpheroidSpherePair(kappa, 0.5, 30).At(1e4, spheroidCharge: kappa > 1 ? 1 : 0, sphereCharge: 2);
            Solution solved = Solve(scene, Method.Bim, 1e-8);
            Solution reflected = Reflections.Solve(scene, Method.Reflection2, job.Cancellation);
            double Relative(Vector3D a, Vector3D b) => (a - b).Length / b.Length;
            double error = Math.Max(
                Relative(solved.Forces[0], reflected.Forces[0]), Relative(solved.Torques[0], reflected.Torques[0]));
            return new(Name("distant force and torque", kappa), "second reflection", error, 1e-6);
        }

        public DeviceCheck AgainstCpu(string name, Scene scene, bool crossCheck, double tolerance = 1e-4)
        {
            using Device cpu = OpenCpu();
            Solution expected = Solve(scene, Method.Bim, tolerance, crossCheck, cpu);
            Solution solved = Solve(scene, Method.Bim, tolerance, crossCheck);
            ErrorEstimate difference = expected.DifferenceFrom(solved);
            double estimates =
                Math.Abs(expected.ErrorEstimate!.Value.PotentialMatrix - solved.ErrorEstimate!.Value.PotentialMatrix);
            double error = Math.Max(estimates, Math.Max(difference.PotentialMatrix, difference.Forces));
            return new(name, CpuName, error, 1e-11);
        }

        public DeviceCheck FastSum(string name, bool inFloats, double limit)
        {
            using Device cpu = OpenCpu();
            return new(name, CpuName, PlateSum.Difference(job, inFloats, cpu), limit);
        }

        /// <summary>The device cpu itself is compared with its narrowest vectors.</summary>
        private VectorCpuDevice OpenCpu() =>
            new(job.Device.Workers.Threads, job.Device is VectorCpuDevice ? 128 : VectorCpuDevice.WidestBits);

        private static string Name(string what, double kappa) => FormattableString.Invariant($"{what}, κ = {kappa}");

        private Solution Solve(Scene scene, Method method, double tolerance, bool crossCheck = false, Device? device = null) =>
            Electrostatics.Solve(
                scene,
                method,
                Options with { Device = device ?? job.Device, Tolerance = tolerance, CrossCheck = crossCheck },
                cancellation: job.Cancellation);
    }
}

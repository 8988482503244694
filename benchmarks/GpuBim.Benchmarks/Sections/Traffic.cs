namespace GpuBim.Benchmarks.Sections;

/// <summary>What one solve asks of a device, in each precision.</summary>
internal static class Traffic
{
    public static void Run(Bench bench)
    {
        Header("Traffic and precision", "Case", "Precision", "Iterations", "Launches", "Copies", "Moved", "In floats", "Time");
        (string, Scene, double)[] cases =
        [
            ("κ = 4, separation 0.01", SpheroidAndSphere.Oblique.At(0.01, 1, 2), 1e-8),
            ("κ = 4, separation 1e-6", SpheroidAndSphere.Oblique.At(1e-6, 1, 2), 1e-8),
            ("Cube, `tol` 1e-4", Cube.Scene, 1e-4),
            ("27 spheroids, `tol` 1e-5", ManyBodies.Scene(27), ManyBodies.Tolerance),
        ];
        foreach ((string name, Scene scene, double tolerance) in cases)
        {
            foreach (Precision precision in (Precision[])[Precision.Double, Precision.Mixed])
            {
                var options = new SolverOptions { Device = bench.Device, Tolerance = tolerance, Precision = precision };
                using var meter = new MeteredDevice(Device.Open(bench.Device.Info.Name));
                Solution solution = Bench.Converged(BoundaryIntegralSolver.Solve(scene, options with { Device = meter }));
                double seconds = bench.Cost(Timing.Warm(() => BoundaryIntegralSolver.Solve(scene, options)));
                Row(
                    precision == Precision.Double ? name : "", precision == Precision.Double ? "`double`" : "`mixed`",
                    $"{solution.Iterations}", $"{meter.Launches}", $"{meter.Copies}", Size(meter.Bytes),
                    $"{100 * meter.FloatShare:0}%", Time(seconds));
            }
        }
    }
}

namespace GpuBim.Tests.Solver;

/// <summary>The potential and the field off the bodies, right up to their surfaces.</summary>
public sealed class ProbeTests
{
    /// <summary>Outside a prolate spheroid, its charge acts as a uniform line between the foci.</summary>
    [Fact]
    public void ProbesBesideAChargedSpheroidSeeItsFocalLine()
    {
        double focus = Math.Sqrt(1 - 1 / 16.0);
        static Vector3D Beside(double angle)
        {
            (double sin, double cos) = Math.SinCos(angle);
            return new Vector3D(0.15 * sin, 0.2 * sin, cos) + 1e-6 * new Vector3D(2.4 * sin, 3.2 * sin, cos).Unit();
        }

        double[] angles = [0, 0.1, 1, 1.6, 3];
        var scene = new Scene(new Conductor(new Spheroid(1, 4), charge: 1)) { Probes = [.. angles.Select(Beside)] };
        Assert.All(Promise.Solve(scene, 1e-8, Method.Auto).Probes, probe =>
        {
            (Vector3D a, Vector3D b) = (probe.Position - focus * Vector3D.UnitZ, probe.Position + focus * Vector3D.UnitZ);
            double sum = a.Length + b.Length;
            Vector3D field = 2 / (sum * sum - 4 * focus * focus) * (a.Unit() + b.Unit());
            Assert.Equal(1, probe.Potential / (Math.Atanh(2 * focus / sum) / focus), 1e-9);
            Assert.InRange((probe.Field - field).Length / field.Length, 0, 1e-9);
        });
    }

    /// <summary>
    /// Here the whole field near the surface comes from quadrature. The images in the sphere and the plane give it too.
    /// </summary>
    [Theory]
    [InlineData(true, 1e-8)]
    [InlineData(false, 1e-6)]
    public void ProbesAboutASphereAboveThePlaneSeeItsImages(bool matrices, double tolerance)
    {
        const double Height = 1.1;
        Vector3D center = Height * Vector3D.UnitZ;
        Vector3D[] directions = [new(0, 0, -1), new(0, 0, 1), new(1, 0, 0), new(-0.3, 0.2, -1), new(1, -2, 0.5)];
        double[] gaps = [0, 1e-6, 0.05];
        Vector3D[] points =
            [.. directions.SelectMany(_ => gaps, (d, gap) => center + (1 + gap) * d.Unit()), new(3, 0, 0), new(9, 9, 40)];

        // Without the matrices, a held body takes the single layer.
        Solution solution = Electrostatics.Solve(
            new(new Conductor(new Sphere(1), center, potential: 1)) { GroundPlane = 0, Probes = points },
            options: new() { Tolerance = tolerance, Device = Promise.Cpu, Matrices = matrices });
        Assert.True(solution.Converged);
        Assert.All(solution.Probes, probe =>
        {
            (double potential, Vector3D field, double q, double z) = (0, default, 1, Height);
            for (int n = 0; n < 200; n++, q /= Height + z, z = Height - 1 / (Height + z))
            {
                (Vector3D r, Vector3D image) = (probe.Position - z * Vector3D.UnitZ, probe.Position + z * Vector3D.UnitZ);
                potential += q * (1 / r.Length - 1 / image.Length);
                field += q * (r / Math.Pow(r.Length, 3) - image / Math.Pow(image.Length, 3));
            }

            double allowed = Math.Min(100 * tolerance, 3 * solution.ErrorEstimate!.Value.Probes);
            Assert.Equal(potential, probe.Potential, allowed);
            Assert.InRange((probe.Field - field).Length / field.Length, 0, allowed);
        });
    }

    [Fact]
    public void AConductorScreensItsInsideAndItsFieldIsNormal()
    {
        var scene = new Scene(new Conductor(new Box(1, 1, 1), new(0, 0, 2), charge: 1))
        {
            GroundPlane = 0,
            Probes = [new(0.4, 0.4, 2.4), new(0, 0, -1), new(0.45, 0.2, 2.5)],
        };
        Solution solution = Promise.Solve(scene, 1e-4);
        Assert.Equal(new Probe(scene.Probes[0], solution.Potentials[0], default), solution.Probes[0] with { FieldScale = 0 });
        Assert.Equal(new Probe(scene.Probes[1], 0, default), solution.Probes[1] with { FieldScale = 0 });
        Assert.Equal(1, solution.Probes[2].Potential / solution.Potentials[0], 1e-3);
        Assert.InRange((solution.Probes[2].Field.Unit() - Vector3D.UnitZ).Length, 0, 1e-2);
    }

    /// <summary>
    /// Beside an edge with the outer angle α, the field goes like r^(π/α − 1). This one is too blunt to be graded.
    /// </summary>
    [Fact]
    public void TheFieldFollowsTheLawOfABluntEdge()
    {
        var scene = new Scene(new Conductor(new Prism(10, 1, 2), charge: 1)) { Probes = [new(1.01, 0, 0), new(1.0001, 0, 0)] };
        Solution solution = Promise.Solve(scene, 1e-3);
        Assert.True(solution.Converged);
        Assert.Equal(1, solution.Probes[1].Field.X / solution.Probes[0].Field.X / Math.Pow(0.01, 1 / 1.2 - 1), 0.03);
    }

    [Fact]
    public void OnAnEdgeTheFieldIsLeftOut()
    {
        var scene = new Scene(new Conductor(new Cylinder(1, 2), potential: 3)) { Probes = [new(2, 0, 0), new(0.6, 0.8, 1)] };
        Solution solution = Promise.Solve(scene, 1e-3);
        Assert.True(solution.Converged);
        Assert.Equal([true, false], solution.Probes.Select(probe => double.IsFinite(probe.Field.Length)));
        Assert.Equal(3, solution.Probes[1].Potential);
        Assert.Contains("probe 2 lies on an edge", Assert.Single(solution.Warnings));
    }
}

namespace GpuBim.Tests.Solver;

/// <summary>Effects that are many orders of magnitude below the charges which cause them, against Kelvin's images.</summary>
public sealed class WeakEffectTests
{
    private static readonly Vector3D Along = new Vector3D(2, 3, 6) / 7;

    /// <summary>
    /// Each sphere has the charge Q = 1/(1 + 1/d) and, to a share of 1/d³, the dipole Q/d² away from the other.
    /// </summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TwoDistantSpheresAtOnePotentialHaveTheirDipoles(bool matrices)
    {
        const double Distance = 700;
        var scene =
            new Scene(new Conductor(new Sphere(1), potential: 1), new Conductor(new Sphere(1), Distance * Along, potential: 1));
        Solution solution = Solve(scene, 1e-8, matrices);
        double dipole = 1 / (1 + 1 / Distance) / (Distance * Distance);
        Assert.InRange((solution.Dipoles[1] / dipole - Along).Length, 0, 1e-8 + 3 / Math.Pow(Distance, 3));
        Assert.Equal(1, solution.DipoleScale / dipole, 1e-3);
    }

    /// <summary>Robin's operator is nearly singular along a needle, which magnifies the error of its quadrature.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void TheDipolesOfNeedlesKeepThePromise()
    {
        var scene = new Scene(Enumerable.Range(0, 5).Select(
            k => new Conductor(new Spheroid(1, 30), new(2.5 * k, 0.3 * k * k, 0), Rotation.ZTo(new(1, k, 2)), charge: 1)));
        Solution expected = Promise.BySingleLayer(scene, 1e-5, matrices: false);
        var options = new SolverOptions { Tolerance = 1e-3, Matrices = false, Device = Promise.Cpu };
        Solution solution = Electrostatics.Solve(scene, Method.Bim, options);
        Assert.True(expected.Converged && solution.Converged);
        double allowed = Math.Min(1e-3, 3 * solution.ErrorEstimate!.Value.Tolerance);
        Assert.InRange(expected.DifferenceFrom(solution).Tolerance, 0, allowed);
    }

    /// <summary>
    /// Far apart, each body has the dipole α E in the field of the others; a cube's α is Helsing and Perfekt's.
    /// </summary>
    [Fact]
    public void ACrowdOfDistantSpheresAndCubesHasItsDipoles()
    {
        var random = new Random(1);
        Conductor Body(int k) => new(
            k % 4 == 0 ? new Box(2, 2, 2) : new Sphere(1),
            1e4 * new Vector3D(random.NextDouble(), random.NextDouble(), k),
            Rotation.About(new(1, k, 2), 30),
            charge: 2 * random.Next(2) - 1);
        var scene = new Scene([.. Enumerable.Range(0, 18).Select(Body)]);
        Solution solution = Solve(scene, 1e-4, matrices: null);
        Assert.All(scene.Bodies, (body, i) =>
        {
            Vector3D field = scene.Bodies.Where(other => other != body)
                .Select(other => other.Charge / Math.Pow((body.Center - other.Center).Length, 3) * (body.Center - other.Center))
                .Aggregate((a, b) => a + b);
            double polarizability = body.Shape is Box ? 8 * 3.644305190268 / (4 * Math.PI) : 1;
            Assert.InRange((solution.Dipoles[i] - polarizability * field).Length, 0, 1e-4 * solution.DipoleScale);
        });
        Assert.Equal(solution.Dipoles.Max(dipole => dipole.Length), solution.DipoleScale);
    }

    /// <summary>
    /// The bead's dipole is a hundred-millionth of the ring's charge, and the ring's answer keeps the bead's direction.
    /// </summary>
    [Fact]
    public void ABeadInducesADipoleOnAHeldRing()
    {
        var scene = new Scene(new Conductor(new Torus(1, 0.3), potential: 1), new Conductor(new Sphere(0.01), 3 * Along));
        Solution solution = Solve(scene, 1e-4, matrices: null);
        Vector3D dipole = solution.Dipoles[0];
        Assert.InRange(solution.DipoleScale, 0, 1e-7);
        Assert.InRange(Math.Abs(3 * dipole.X - 2 * dipole.Y), 0, 5e-4 * solution.DipoleScale);
        Assert.InRange(Solve(scene, 1e-6, matrices: false).DifferenceFrom(solution).PotentialMatrix, 0, 1e-4);
    }

    [Fact]
    public void AFarProbeSeesTheDipoleOfASphereAndItsImage()
    {
        const double Height = 1.1;
        var point = new Vector3D(3e6, 1e6, 4e6);
        var scene =
            new Scene(new Conductor(new Sphere(1), new(0, 0, Height), potential: 1)) { GroundPlane = 0, Probes = [point] };
        double dipole = 0;
        for (double q = 1, z = Height; q > 1e-17; q /= Height + z, z = Height - 1 / (Height + z))
        {
            dipole += 2 * q * z;
        }

        Vector3D field = dipole / Math.Pow(point.Length, 3) * (3 * point.Unit().Z * point.Unit() - Vector3D.UnitZ);
        Probe probe = Solve(scene, 1e-6, matrices: false).Probes[0];
        Assert.InRange((probe.Field - field).Length / field.Length, 0, 1e-6);
        Assert.Equal(probe.Field.Length, probe.FieldScale);
    }

    /// <summary>
    /// A grounded unit sphere answers a neutral body with minus the potential that the body gives at its centre.
    /// </summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AGroundedSphereTakesTheImageChargeOfABead(bool matrices)
    {
        const double Radius = 1e-3;
        Vector3D center = 1.2 * Along;
        var field = new Vector3D(0.3, 0.2, 1);
        var scene =
            new Scene(new Conductor(new Sphere(1), potential: 0), new Conductor(new Sphere(Radius), center)) { Field = field };

        // The bead's quadrupole and its own image each change this by a share of about 1e-6.
        Vector3D atBead = field + (3 * field.Dot(Along) * Along - field) / Math.Pow(center.Length, 3);
        double charge = Math.Pow(Radius, 3) * atBead.Dot(Along) / center.Dot(center);
        Solution solution = Solve(scene, 1e-5, matrices);
        Assert.Equal(1, solution.Charges[0] / charge, 2e-5);
        Assert.Equal(Math.Abs(solution.Charges[0]), solution.ChargeScale);
    }

    /// <summary>A neutral unit sphere is drawn to a distant unit charge with 2/r⁵.</summary>
    [Fact]
    public void ACapsuleDrawsADistantSphereAtTheDefaultTolerance()
    {
        var scene = new Scene(new Conductor(new Capsule(0.5, 1), charge: 1), new Conductor(new Sphere(1), 1000 * Along));
        Assert.InRange((Solve(scene, 1e-8, matrices: null).Forces[0] / 2e-15 - Along).Length, 0, 1e-5);
    }

    /// <summary>
    /// By symmetry neither a ring nor a ball in its middle has a dipole, and the result says how well it knows.
    /// </summary>
    [Fact]
    public void WhatCancelsIsGoodToAStatedScale()
    {
        var scene = new Scene(new Conductor(new Torus(2, 0.5), charge: 1), new Conductor(new Sphere(1), potential: 0));
        Solution solution = Solve(scene, 1e-5, matrices: false);
        Assert.InRange(solution.DipoleScale, 1e-4, 1e-1);
        Assert.All(solution.Dipoles, dipole => Assert.InRange(dipole.Length, 0, 1e-5 * solution.DipoleScale));
    }

    private static Solution Solve(Scene scene, double tolerance, bool? matrices)
    {
        Solution solution =
            BoundaryIntegralSolver.Solve(scene, new() { Tolerance = tolerance, Device = Promise.Cpu, Matrices = matrices });
        Assert.True(solution.Converged, string.Join(' ', solution.Warnings));
        return solution;
    }
}

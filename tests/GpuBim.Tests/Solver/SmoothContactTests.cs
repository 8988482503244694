using GpuBim.Analytic;
using GpuBim.Tests.Devices;

namespace GpuBim.Tests.Solver;

/// <summary>Narrow gaps between smooth surfaces of every kind, and what they cost.</summary>
public sealed class SmoothContactTests
{
    private const double Gap = 1e-7;

    /// <summary>A body, a point of it with its normal, and its two principal curvatures there.</summary>
    private static readonly Dictionary<string, (Shape Shape, Vector3D Point, Vector3D Normal, double K1, double K2)> Sites = new()
    {
        ["side of a capsule"] = (new Capsule(0.5, 1), new(0.3, 0.4, 0.2), new(0.6, 0.8, 0), 2, 0),
        ["end of a capsule"] = (new Capsule(0.5, 1), new(0.24, 0.32, 0.8), new(0.48, 0.64, 0.6), 2, 2),
        ["inside of a torus"] = (new Torus(2, 0.5), new(0.96, 1.28, 0.3), new(-0.48, -0.64, 0.6), 2, -0.5),
        ["face of a column"] = (new Prism(6, 0.5, 2), new(0.1, 0.05, 1), new(0, 0, 1), 0, 0),
        ["end of a cylinder"] = (new Cylinder(1, 1), new(0.5, 0.3, -0.5), new(0, 0, -1), 0, 0),
    };

    public static TheoryData<string> Names => [.. Sites.Keys];

    /// <summary>At this gap the attraction is A ΔV²/(2ℓ), with A = 1/(2 √(λ₁λ₂)), to a share of about ℓ ln ℓ.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void ADropIsDrawnByTheLawOfLubrication(string name)
    {
        const double Radius = 0.4;
        (Shape shape, Vector3D point, Vector3D normal, double k1, double k2) = Sites[name];
        var scene = new Scene(
            new Conductor(shape, charge: 1), new Conductor(new Sphere(Radius), point + (Radius + Gap) * normal, charge: -1));
        Solution solution = Promise.Solve(scene, 1e-4);
        Promise.AssertBalanced(solution, 1e-4);
        double coefficient = 0.5 / Math.Sqrt((k1 + 1 / Radius) * (k2 + 1 / Radius));
        double attraction = coefficient * Math.Pow(solution.Potentials[0] - solution.Potentials[1], 2) / (2 * Gap);
        Assert.InRange((solution.Forces[0] / attraction - normal).Length, 0, 1e-3);
        Assert.InRange(solution.Unknowns, 1, 8000);
    }

    /// <summary>On its seam a capsule has the curvature 1/r along the axis on one side, and none on the other.</summary>
    [Fact]
    public void OnASeamEachHalfOfTheGapHasItsOwnLaw()
    {
        var normal = new Vector3D(0.6, 0.8, 0);
        var scene = new Scene(
            new Conductor(new Capsule(0.5, 1), charge: 1),
            new Conductor(new Sphere(0.5), (1 + Gap) * normal + new Vector3D(0, 0, 0.5)));
        Solution solution = Promise.Solve(scene, 1e-4);
        double coefficient = (0.5 / Math.Sqrt(4 * 4) + 0.5 / Math.Sqrt(4 * 2)) / 2;
        double attraction = coefficient * Math.Pow(solution.Potentials[0] - solution.Potentials[1], 2) / (2 * Gap);
        Assert.True(solution.Converged);
        Assert.Equal(1, solution.Forces[0].Dot(normal) / attraction, 1e-3);
    }

    [Fact]
    public void ACapsuleAndASphereAgreeWithTheAxis()
    {
        var scene = new Scene(
            new Conductor(new Capsule(0.5, 1), charge: 1), new Conductor(new Sphere(0.6), new(0, 0, 1.6 + Gap), charge: 2));
        Promise.AssertKept(Promise.Solve(scene, 1e-7, Method.Axial), Promise.Solve(scene, 1e-5), 1e-5);
    }

    /// <summary>The gap to the image is twice as wide, and the potential across it twice as large.</summary>
    [Fact]
    public void ATiltedCapsuleIsDrawnToThePlane()
    {
        var body = new Conductor(new Capsule(0.5, 1), new(0, 0, 0.9 + Gap), Rotation.ZTo(new(0.6, 0, 0.8)), potential: 1);
        Solution solution = Promise.Solve(new(body) { GroundPlane = 0 }, 1e-4);
        Assert.True(solution.Converged);
        Assert.Equal(-1, solution.Forces[0].Z / (0.25 / (2 * Gap)), 1e-4);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0.5, 30)]
    public void TwoSpheresMatchTheSeriesToTenDigitsAtTheNarrowestGap(double gamma, double psi)
    {
        Scene scene = new SpheroidSpherePair(1, gamma, psi).At(1e-10, 1, 2);
        Promise.AssertKept(ExactSpheres.Solve(scene), Promise.Solve(scene, 1e-10), 1e-10);
    }

    [Fact]
    public void AHeldSphereAtANarrowGapNeedsNoMatrices()
    {
        var scene = new Scene(
            new Conductor(new Sphere(1), potential: 1), new Conductor(new Sphere(0.5), (1.5 + 1e-6) / 7 * new Vector3D(2, 3, 6)));
        Solution exact = Promise.Solve(scene, 1e-10, Method.Exact);
        Solution solution =
            BoundaryIntegralSolver.Solve(scene, new() { Tolerance = 1e-7, Device = Promise.Cpu, Matrices = false });
        Assert.True(solution.Converged);
        Assert.Equal(1, solution.Charges[0] / exact.Charges[0], 1e-7);
        Assert.Equal(exact.Potentials[1], solution.Potentials[1], 1e-7);
        Assert.InRange((solution.Forces[1] - exact.Forces[1]).Length / exact.ForceScale, 0, 1e-5);
    }

    /// <summary>A distant body must not change by much how a pair is meshed, nor how many near weights it takes.</summary>
    [Fact]
    public void ADistantCubeAddsOnlyItsOwnUnknowns()
    {
        Conductor[] rods =
        [
            new(new Spheroid(1, 4), charge: 1),
            new(new Spheroid(1, 4), new(0.5 + 1e-5, 0, 0), Rotation.ZTo(new(0, 1, 0.4)), charge: 2),
        ];
        var cube = new Conductor(new Box(1, 1, 1), new(20, 0, 0));
        static (int Unknowns, int Entries) Size(params Conductor[] bodies)
        {
            using var device = new WatchedDevice();
            Solution solution = BoundaryIntegralSolver.Solve(new(bodies), new() { Tolerance = 1e-3, Device = device });
            Assert.True(solution.Converged);
            return (solution.Unknowns, device.Launches.Where(launch => launch.Kernel.Contains("NearIntegrals")).Sum(
                launch => launch.Items));
        }

        (int Unknowns, int Entries)[] parts = [Size(rods), Size(cube)];
        (int unknowns, int entries) = Size([.. rods, cube]);
        Assert.InRange(unknowns, 1, 1.1 * parts.Sum(part => part.Unknowns));
        Assert.InRange(entries, 1, 1.3 * parts.Sum(part => part.Entries));
    }
}

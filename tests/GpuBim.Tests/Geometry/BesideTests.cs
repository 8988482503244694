using GpuBim.Tests.Analytic;
using GpuBim.Tests.Solver;

namespace GpuBim.Tests.Geometry;

public class BesideTests
{
    private const double Gap = 1e-6;

    private static readonly Rotation Frame = Rotation.About(new(1, 2, 3), 50);
    private static readonly Rotation Across = Rotation.About(Vector3D.UnitX, 90);
    private static readonly Rotation OnCorner = Rotation.About(Vector3D.UnitZ, 45);

    /// <summary>Two shapes, how the second is turned, a direction, and by elementary geometry the distance at a gap.</summary>
    private static readonly Dictionary<string, (Shape, Shape, Rotation, Vector3D, Func<double, double>)> Pairs = new()
    {
        ["spheres"] = (new Sphere(1), new Sphere(0.5), Across, new(1, 2, 2), gap => 1.5 + gap),
        ["crossed spheroids"] = (new Spheroid(1, 4), new Spheroid(1, 2), Across, new(5, 0, 0), gap => 0.75 + gap),
        ["crossed capsules"] = (new Capsule(0.2, 2), new Capsule(0.3, 2), Across, new(4, 3, 0), gap => (0.5 + gap) / 0.8),
        ["parallel capsules"] = (new Capsule(0.2, 2), new Capsule(0.3, 2), OnCorner, new(3, 0, 4), gap => (0.5 + gap) / 0.6),
        ["flat on flat"] = (new Box(2, 2, 2), new Box(1, 1, 1), Rotation.Identity, new(4, 3, 0), gap => (1.5 + gap) / 0.8),
        ["edge on flat"] = (new Box(2, 2, 2), new Box(1, 1, 1), OnCorner, new(1, 0, 0), gap => 1 + Math.Sqrt(0.5) + gap),
        ["ball on a corner"] = (new Box(2, 2, 2), new Sphere(0.5), Across, new(1, 1, 1), gap => Math.Sqrt(3) + 0.5 + gap),
        ["ball on a rim"] = (new Cylinder(3, 8), new Sphere(1), Across, new(3, 0, 4), gap => 6 + gap),
        ["ball outside a ring"] = (new Torus(2, 0.1), new Sphere(0.05), Across, new(1, 1, 0), gap => 2.15 + gap),
        ["ball in a ring"] =
            (new Torus(2, 0.5), new Sphere(2), Across, new(0, 0, 1), gap => Math.Sqrt(Math.Pow(2.5 + gap, 2) - 4)),
    };

    public static TheoryData<string> Names => [.. Pairs.Keys];

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(Names))]
    public void AnyShapesGetTheirGap(string name)
    {
        (Shape first, Shape second, Rotation turn, Vector3D direction, Func<double, double> distanceAt) = Pairs[name];
        var anchor = new Conductor(first, new(0.5, -1, 2), Frame);
        Vector3D along = Frame.Apply(direction);
        void AssertAt(double distance, Beside beside)
        {
            var body = new Conductor(second, orientation: turn.Then(Frame)) { Beside = beside };
            Agreement.AssertClose(distance * along.Unit(), body.Center - anchor.Center, 4e-15);
        }

        AssertAt(distanceAt(Gap), Beside.AtGap(anchor, along, Gap));
        AssertAt(distanceAt(0.1), Beside.AtGap(anchor, along, 0.1));
        AssertAt(distanceAt(0) + Gap, Beside.AtSeparation(anchor, along, Gap));
    }

    /// <summary>A sphere whose radius is greater by the gap touches where the smaller one has that gap.</summary>
    [Theory]
    [InlineData(4, 45)]
    [InlineData(0.25, 20)]
    [InlineData(100, 3)]
    public void ASphereOffTheAxisLiesWhereTheClosedFormSays(double kappa, double psi)
    {
        var spheroid = new Conductor(new Spheroid(1, kappa));
        var larger = new SpheroidSpherePair(kappa, 0.4 + Gap, psi);
        var sphere = new Conductor(new Sphere(0.4)) { Beside = Beside.AtGap(spheroid, larger.Direction, Gap) };
        Agreement.AssertClose(larger.Contact.Distance * larger.Direction, sphere.Center, 4e-15);
        Agreement.AssertClose(-larger.Contact.Normal, new Scene(sphere, spheroid).GapBetween(0, 1).Normal, 1e-12);
    }

    [Fact]
    public void ABallThatPassesThroughARingIsRefused()
    {
        Beside above = Beside.AtGap(new Conductor(new Torus(2, 0.5)), Vector3D.UnitZ, 0.1);
        var error = Assert.Throws<InvalidInputException>(() => new Conductor(new Sphere(1)) { Beside = above });
        Assert.Contains("do not come within a gap of 0.1", error.Message);
    }

    [Fact]
    public void TheGroundSetsOnlyTheHeight()
    {
        var box = new Conductor(new Box(1, 1, 1), new(3, 4, 99), Rotation.About(Vector3D.UnitX, 45))
        {
            Beside = Beside.AboveGround(-2, Gap),
        };
        Agreement.AssertClose(new Vector3D(3, 4, -2 + Math.Sqrt(0.5) + Gap), box.Center, 1e-15);
    }

    /// <summary>
    /// The scene without the given gap measures it afresh, and on the way out the gap is never as narrow again.
    /// </summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void ShapesTurnedAtRandomStopAtTheirFirstGap()
    {
        Shape[] shapes =
        [
            new Ellipsoid(1, 0.3, 0.05), new Capsule(0.1, 2), new Cylinder(0.6, 0.2),
            new Box(1, 0.4, 0.1), new Prism(6, 0.3, 1.5), new Torus(0.5, 0.3),
        ];
        var random = new Random(14);
        Vector3D Any() => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        foreach ((Shape first, Shape second) in shapes.SelectMany((first, i) => shapes[i..].Select(second => (first, second))))
        {
            double gap = Math.Pow(10, -1 - 7 * random.NextDouble());
            var anchor = new Conductor(first, Any(), Rotation.ZTo(Any()));
            var body = new Conductor(second, orientation: Rotation.ZTo(Any())) { Beside = Beside.AtGap(anchor, Any(), gap) };
            double GapAt(double stretch)
            {
                var moved = new Conductor(second, body.Center + stretch * (body.Center - anchor.Center), body.Orientation);
                return new Scene(anchor, moved).GapBetween(0, 1).Width;
            }

            Agreement.AssertClose(gap, GapAt(0), 1e-4);
            Assert.All([0.01, 0.1, 0.3, 1], stretch => Assert.True(GapAt(stretch) > gap));
        }
    }

    /// <summary>The values are from Maxwell's series. The centres hold this gap to only three digits.</summary>
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(Method.Exact, false)]
    [InlineData(Method.Axial, false)]
    [InlineData(Method.Axial, true)]
    public void ANarrowGapSurvivesItsCentres(Method method, bool withDistantRing)
    {
        var large = new Conductor(new Sphere(1), new(0, 0, 1000), charge: 1);
        var small = new Conductor(new Sphere(0.5), charge: 2) { Beside = Beside.AtGap(large, Vector3D.UnitZ, 1e-10) };
        Conductor[] others = withDistantRing ? [new(new Torus(1, 0.5))] : [];
        Solution solution = Promise.Solve(new Scene([small, large, .. others]), 1e-8, method);
        Assert.True(solution.Converged);
        Agreement.AssertClose(-84850596.2252054, solution.Forces[0].Z, 1e-7);
    }

    /// <summary>Near contact C = (r/2)(ln(2r/ℓ) + 2γ) with Euler's γ, and the next term is of order ℓ ln ℓ.</summary>
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(Method.Axial)]
    [InlineData(Method.Bim)]
    public void ANarrowGapAboveTheGroundSurvivesItsHeight(Method method)
    {
        var ball = new Conductor(new Sphere(1), charge: 1) { Beside = Beside.AboveGround(1e5, 1e-10) };
        Solution solution = Promise.Solve(new Scene(ball) { GroundPlane = 1e5 }, 1e-5, method);
        Agreement.AssertClose(Math.Log(2e10) / 2 + 0.5772156649015329, solution.CapacitanceMatrix[0, 0], 1e-5);
    }
}

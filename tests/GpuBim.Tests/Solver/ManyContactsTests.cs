namespace GpuBim.Tests.Solver;

/// <summary>Narrow gaps in scenes that no pair describes.</summary>
public sealed class ManyContactsTests
{
    [Theory]
    [InlineData(90, 1e-8)]
    [InlineData(50, 1e-6)]
    public void CrossedRodsBalance(double degrees, double tolerance)
    {
        var rod = new Spheroid(1, 4);
        var scene = new Scene(
            new Conductor(rod, charge: 1), new Conductor(rod, new(0, 0.5 + 1e-5, 0), Rotation.About(Vector3D.UnitY, degrees), 2));
        Solution solution = Promise.Solve(scene, tolerance);
        Promise.AssertBalanced(solution, tolerance);

        // The lubrication law's attraction A ΔV²/(2ℓ), with the curvatures 4 and 1/4 of each rod's waist.
        double sin = Math.Pow(double.SinPi(degrees / 180), 2), product = 2 + (16 + 1 / 16.0) * sin + 2 * (1 - sin);
        double attraction = Math.Pow(solution.Potentials[0] - solution.Potentials[1], 2) / (4e-5 * Math.Sqrt(product));
        Assert.InRange(solution.Forces[0].Y / attraction, 0.995, 1);
    }

    [Fact]
    public void ATriangleOfSpheresBalancesAndHasItsSymmetry()
    {
        const double Tolerance = 1e-6, Radius = (2 + 1e-4) / 1.7320508075688772;
        Conductor Corner(int i) =>
            new(new Sphere(1), Radius * new Vector3D(double.CosPi(2 * i / 3.0), double.SinPi(2 * i / 3.0), 0), charge: i + 1);
        Solution solution = Promise.Solve(new(Corner(0), Corner(1), Corner(2)), Tolerance);
        Promise.AssertBalanced(solution, Tolerance);
        SymmetricMatrix phi = solution.PotentialMatrix;
        Assert.All([phi[1, 1], phi[2, 2]], entry => Assert.Equal(phi[0, 0], entry, Tolerance * phi[0, 0]));
        Assert.All([phi[0, 2], phi[1, 2]], entry => Assert.Equal(phi[0, 1], entry, Tolerance * phi[0, 0]));
    }

    /// <summary>The middle body has a contact at each end, and the two methods share neither mesh nor kernel.</summary>
    [Fact]
    public void AChainAgreesWithTheAxialMethod()
    {
        Vector3D axis = new Vector3D(1, 2, 2) / 3;
        var scene = new Scene(
            new Conductor(new Sphere(0.5), -(1.5 + 1e-5) * axis, charge: 1),
            new Conductor(new Spheroid(1, 2), default, Rotation.ZTo(axis)),
            new Conductor(new Spheroid(0.3, 0.5), (1.3 + 1e-4) * axis, Rotation.ZTo(-axis), charge: -2));
        Solution rings = Promise.Solve(scene, 1e-10, Method.Axial);
        Promise.AssertKept(rings, Promise.Solve(scene, 1e-6), 1e-6, rings.ErrorEstimate!.Value);
    }

    /// <summary>The large spheres are close enough for a contact of their own, right where the grain's are.</summary>
    [Fact]
    public void AGrainInTheGapOfTwoSpheresAgreesWithTheAxialMethod()
    {
        Solution rings = Promise.Solve(Grain(offset: 0), 1e-10, Method.Axial), shifted = Promise.Solve(Grain(offset: 0.05), 1e-4);
        Promise.AssertKept(rings, Promise.Solve(Grain(offset: 0), 1e-5), 1e-5);
        Promise.AssertBalanced(shifted, 1e-4);
        Assert.Equal(shifted.PotentialMatrix[0, 0], shifted.PotentialMatrix[2, 2], 1e-4);

        static Scene Grain(double offset) => new(
            new Conductor(new Sphere(1), charge: 1),
            new Conductor(new Sphere(0.05), new(offset, 0, 1.051)),
            new Conductor(new Sphere(1), new(0, 0, 2.102), charge: -1));
    }

    /// <summary>The poles on the large sphere are 0.05 apart, so their cells are far from round.</summary>
    [Fact]
    public void TwoGrainsSideBySideOnASphereBalance()
    {
        Conductor Grain(double side) => new(new Sphere(0.02), 1.0201 * new Vector3D(0.025 * side, 0, 1).Unit(), charge: 0.01);
        Solution solution = Promise.Solve(new(new Conductor(new Sphere(1), charge: 1), Grain(1), Grain(-1)), 1e-4);
        Promise.AssertBalanced(solution, 1e-4);
        Assert.Equal(1, solution.PotentialMatrix[1, 1] / solution.PotentialMatrix[2, 2], 1e-4);
    }

    /// <summary>The charge that makes a capacitor of two thin discs leaves almost no residual when it is missed.</summary>
    [Fact]
    public void TwoThinDiscsAgreeWithTheAxialMethod()
    {
        var disc = new Spheroid(0.01, 0.01);
        var scene = new Scene(new Conductor(disc, charge: 1), new Conductor(disc, new(0, 0, 0.025), charge: -1));
        Promise.AssertKept(Promise.Solve(scene, 1e-10, Method.Axial), Promise.Solve(scene, 1e-3), 1e-3);
    }

    /// <summary>A rod that lies along a large sphere shades it, with edges at its tips far from the gap.</summary>
    [Fact]
    public void ARodOnALargeSphereConvergesOnItsFirstMesh()
    {
        Scene scene = new SpheroidSpherePair(10, 20, 90).At(1e-3, 1, -2);
        Solution tighter = Promise.Solve(scene, 1e-6);
        Promise.AssertKept(tighter, Promise.Solve(scene, 1e-4), 1e-4);
        Assert.True(tighter.Converged);
    }
}

namespace GpuBim.Tests.Solver;

/// <summary>Held potentials, applied fields, the ground plane and SI units, against closed forms.</summary>
public sealed class SourceTests
{
    [Theory]
    [InlineData(Method.Bim, 0.1, 2.15508611701324, -0.470268935746814)]
    [InlineData(Method.Bim, 1e-4, 5.52915484987789, -81.7461339160032)]
    [InlineData(Method.Auto, 0.1, 2.15508611701324, -0.470268935746814)]
    [InlineData(Method.Auto, 1e-4, 5.52915484987789, -81.7461339160032)]
    public void ASphereAboveThePlaneHasItsCapacitanceAndForce(Method method, double gap, double capacitance, double force)
    {
        var scene = new Scene(new Conductor(new Sphere(1), new(0.3, 0.2, gap), charge: 1)) { GroundPlane = -1 };
        Solution solution = Promise.Solve(scene, 1e-8, method);
        Assert.True(solution.Converged);
        Assert.Equal(1, solution.CapacitanceMatrix[0, 0] / capacitance, 1e-8);
        Assert.InRange((solution.Forces[0] / force - Vector3D.UnitZ).Length, 0, 1e-8);
        Assert.Equal(0.5 / capacitance, solution.Energy, 1e-8);
    }

    [Theory]
    [InlineData(Method.Exact)]
    [InlineData(Method.Axial)]
    [InlineData(Method.Bim)]
    public void SpheresInCentimetresHaveTheirPicofarads(Method method)
    {
        var scene = new Scene(
            new Conductor(new Sphere(1), potential: 100), new Conductor(new Sphere(2), new(5, 0, 0), potential: 0))
        {
            LengthUnit = LengthUnit.Centimeter,
        };
        Solution solution = Promise.Solve(scene, 1e-9, method);
        SymmetricMatrix c = solution.CapacitanceMatrix;
        Assert.Equal(1.23051750, 1e12 * c[0, 0], 6e-9);
        Assert.Equal(-0.49456676, 1e12 * c[0, 1], 6e-9);
        Assert.Equal(2.43154312, 1e12 * c[1, 1], 6e-9);
        Assert.Equal([100, 0], solution.Potentials);
        Assert.Equal(-49.456676, 1e12 * solution.Charges[1], 6e-7);
        Assert.Equal(0.5 * 1.23051750e-8, solution.Energy, 1e-16);
    }

    /// <summary>A sphere has the dipole 4πε₀a³E, a field of 3E at its pole, and the force QE.</summary>
    [Fact]
    public void EveryQuantityIsInSiUnits()
    {
        const double Coulomb = 1 / 8.9875517862e9, Radius = 2e-6, Field = 3e5, Charge = 1e-16;
        var scene = new Scene(new Conductor(new Sphere(2), new(0, 0, 5), charge: Charge))
        {
            LengthUnit = LengthUnit.Micrometer,
            Field = new(0, 0, Field),
            Probes = [new(0, 0, 7)],
            AsksForPolarizability = true,
        };
        Solution solution = Promise.Solve(scene, 1e-8);
        Assert.Equal(1, solution.Polarizability![1, 1] / (Coulomb * Math.Pow(Radius, 3)), 1e-8);
        Assert.Equal(1, solution.Dipoles[0].Z / (Coulomb * Math.Pow(Radius, 3) * Field), 1e-8);
        Assert.Equal(1, solution.Forces[0].Z / (Charge * Field), 1e-8);
        Assert.Equal(1, solution.Potentials[0] / (Charge / (Coulomb * Radius) - 5e-6 * Field), 1e-8);
        Assert.Equal(1, solution.Probes[0].Field.Z / (3 * Field + Charge / (Coulomb * Radius * Radius)), 1e-6);
        Assert.Equal(1, solution.SurfaceCharge.Sum(point => point.Density * point.Area) / Charge, 1e-8);
    }

    /// <summary>α = abc/(3n), with the depolarisation factor n of each axis.</summary>
    [Theory]
    [InlineData(4)]
    [InlineData(0.25)]
    [InlineData(20)]
    public void ASpheroidInAFieldHasItsDipoleAndTorque(double kappa)
    {
        double square = 1 - 1 / (kappa * kappa), e = Math.Sqrt(Math.Abs(square));
        double along = (1 - square) / square * ((kappa > 1 ? Math.Atanh(e) : Math.Atan(e)) / e - 1);
        (Vector3D axis, Vector3D field) = (new Vector3D(1, 2, 2) / 3, new Vector3D(0.3, -1, 2));
        Vector3D parallel = field.Dot(axis) * axis;
        Vector3D dipole = (parallel / along + (field - parallel) / ((1 - along) / 2)) / (3 * kappa * kappa);
        var body = new Conductor(new Spheroid(1, kappa), new(5, 0, 1), Rotation.ZTo(axis));
        Solution solution = Promise.Solve(new(body) { Field = field }, 1e-8, Method.Auto);
        Assert.True(solution.Converged);
        Assert.InRange((solution.Dipoles[0] - dipole).Length / dipole.Length, 0, 1e-8);
        Assert.InRange((solution.Torques[0] - dipole.Cross(field)).Length / dipole.Cross(field).Length, 0, 1e-8);
        Assert.Equal(1, solution.Energy / (-dipole.Dot(field) / 2), 1e-8);
        Assert.Equal(default, solution.Forces[0]);
    }

    /// <summary>Its charge and its force are zero only by symmetry, so neither can be the scale of its own error.</summary>
    [Theory]
    [InlineData(Method.Axial)]
    [InlineData(Method.Bim)]
    public void AGroundedSphereInAFieldConverges(Method method)
    {
        Solution solution = Promise.Solve(new(new Conductor(new Sphere(2), potential: 0)) { Field = new(0, 0, 1) }, 1e-8, method);
        Assert.True(solution.Converged);
        Assert.Equal(8, solution.Dipoles[0].Z, 1e-7);
        Assert.Equal(0, solution.Charges[0], 1e-8);
    }

    [Theory]
    [InlineData(Method.Bim, 45)]
    [InlineData(Method.Axial, 0)]
    public void InAFieldTheForceIsTheDerivativeOfTheEnergy(Method method, double psi)
    {
        var pair = new SpheroidSpherePair(2, 0.6, psi);
        Solution At(double separation) =>
            Promise.Solve(new(pair.At(separation, 1, -0.3).Bodies) { Field = new(0, 0, 0.8) }, 1e-8, method);
        double slope = (At(0.0501).Energy - At(0.0499).Energy) / 2e-4;
        Assert.Equal(-1, At(0.05).Forces[1].Dot(pair.Direction) / slope, 1e-5);
    }

    /// <summary>Holding a body at the potential that it floats to changes nothing, whichever way the scene is solved.</summary>
    [Theory]
    [InlineData(Method.Bim, true, false)]
    [InlineData(Method.Bim, false, false)]
    [InlineData(Method.Bim, false, true)]
    [InlineData(Method.Axial, false, false)]
    [InlineData(Method.Axial, true, true)]
    public void ChargesAndPotentialsMixFreely(Method method, bool matrices, bool withRing)
    {
        Shape second = withRing ? new Torus(1, 0.3) : new Spheroid(0.3, 0.5);
        Scene With(Conductor first) =>
            new(first, new Conductor(second, new(0, 0, 2.4), charge: -1)) { GroundPlane = 0.2, Field = new(0, 0, -0.5) };
        Solution floating = Promise.Solve(With(new(new Sphere(0.6), new(0, 0, 1), charge: 2)), 1e-9, Method.Axial);
        Solution held = Electrostatics.Solve(
            With(new(new Sphere(0.6), new(0, 0, 1), potential: floating.Potentials[0])),
            method,
            new() { Tolerance = 1e-6, Device = Promise.Cpu, Matrices = matrices });
        Assert.True(held.Converged);
        Assert.Equal(matrices, held.HasMatrices);
        Assert.Equal(2, held.Charges[0], 2e-6);
        Assert.Equal(floating.Potentials[1], held.Potentials[1], 2e-6);
        Assert.InRange((held.Forces[1] - floating.Forces[1]).Length / floating.ForceScale, 0, 1e-4);
    }

    [Fact]
    public void ThePlaneActsAsTheImageDoes()
    {
        var shape = new Prism(3, 1, 0.8);
        Conductor Body(double sign) => new(shape, new(0, 0, sign * 1.3), Rotation.About(new(sign, 2 * sign, 0), 25), sign);
        Solution above = Promise.Solve(new(Body(1)) { GroundPlane = 0 }, 1e-4);
        Solution both = Promise.Solve(new(Body(1), Body(-1)), 1e-4);
        Assert.Equal(1, above.Potentials[0] / both.Potentials[0], 1e-4);
        Assert.InRange((above.Forces[0] - both.Forces[0]).Length / above.ForceScale, 0, 1e-3);
        Assert.InRange((above.Torques[0] - both.Torques[0]).Length / above.ForceScale, 0, 1e-3);
    }

    [Fact]
    public void AClosedFormRefusesWhatItWouldIgnore()
    {
        var scene = new Scene(new SpheroidSpherePair(1, 1).At(50).Bodies) { Field = new(1, 0, 0) };
        Assert.Equal(Method.Bim, Promise.Solve(scene, 1e-4, Method.Auto).Method);
        Assert.All(
            [Method.Exact, Method.Reflection2, Method.Axial],
            method => Assert.Contains(
                "bim", Assert.Throws<InvalidInputException>(() => Promise.Solve(scene, 1e-4, method)).Message));
    }
}

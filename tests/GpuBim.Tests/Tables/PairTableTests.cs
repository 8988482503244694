using System.Text.Json;
using GpuBim.Analytic;
using GpuBim.Tables;
using Xunit.Abstractions;

namespace GpuBim.Tests.Tables;

public class PairTableTests(ITestOutputHelper output)
{
    public static TheoryData<double> Kappas => [4, 0.25];

    [Theory]
    [InlineData("oblique", 4, 10)]
    [InlineData("oblique", 0.25, 10)]
    [InlineData("axial", 4, 9)]
    [InlineData("axial", 0.25, 9)]
    public void TheExampleTablesMatchTheReferences(string file, double kappa, int count)
    {
        List<ErrorEstimate> errors = [];
        foreach ((JsonElement item, ReferenceCase reference) in ReferenceCase.Read(file).Zip(ReferenceCase.All(file)))
        {
            if (ReferenceCase.PairOf(item.GetProperty("pair")) is var pair && pair.Kappa == kappa)
            {
                IReadOnlyList<double> charges = reference.Expected.Charges;
                Solution actual = ExampleTables.For(kappa)
                    .Solve(pair.PsiDegrees, reference.Separation!.Value, charges[0], charges[1]);
                Assert.True(actual.Converged, reference.Name);
                ExampleTables.AssertMatches(reference.Expected, actual, 1e-5);
                errors.Add(reference.Expected.DifferenceFrom(actual));
            }
        }

        Assert.Equal(count, errors.Count);
        output.WriteLine($"{file}, kappa {kappa}: {errors.Aggregate((most, error) => most.Max(error))}");
    }

    [Theory]
    [InlineData(4, 63, 0.7)]
    [InlineData(4, 81, 12)]
    [InlineData(0.25, 28, 2.5)]
    [InlineData(0.25, 0, 3e-3)]
    public void ANeutralBodyAndEqualPotentialsMatchASolve(double kappa, double psi, double separation)
    {
        PairTable table = ExampleTables.For(kappa);
        Scene scene = new SpheroidSpherePair(kappa, table.Gamma, psi).At(separation);
        double[][] charges = [[1, 0], [0, -3], [1.04, 1]];
        foreach (Solution solved in Electrostatics.SolveForCharges(scene, charges, options: new() { Tolerance = 1e-6 }))
        {
            Solution actual = table.Solve(psi, separation, solved.Charges[0], solved.Charges[1]);
            Assert.True(actual.Converged);
            ExampleTables.AssertMatches(solved, actual, 1e-5);
        }
    }

    [Fact]
    public void ChargesNearTheContactRatioAtATinyGapAreNotPassedAsConverged()
    {
        PairTable table = ExampleTables.Rod;
        Scene scene = new SpheroidSpherePair(4, table.Gamma).At(1e-10);
        double[][] charges = [[1.01789, 1], [1.0179, 1], [1.018, 1], [1.02, 1]];
        foreach (Solution solved in Electrostatics.SolveForCharges(scene, charges, Method.Axial, new() { Tolerance = 1e-7 }))
        {
            ExampleTables.AssertMatches(solved, table.Solve(0, 1e-10, solved.Charges[0], 1), 1e-5);
        }

        Assert.Contains("near the ratio", Assert.Single(table.Solve(0, 1e-10, 1.0179, 1).Warnings));
    }

    [Theory]
    [MemberData(nameof(Kappas))]
    public void ForceAndTorqueAreTheDerivativesOfTheEnergy(double kappa)
    {
        PairTable table = ExampleTables.For(kappa);
        Vector3D along = new Vector3D(0.3, -0.5, 0.8).Unit();
        foreach (double psi in (double[])[0, 7, 45, 90, 160])
        {
            foreach (double separation in (double[])[1e-4, 0.02, 0.6, 5])
            {
                (Particle spheroid, Particle sphere) = table.Place(psi, separation);
                double h = 1e-4 * Math.Min(separation, 1);
                double Slope(Func<double, TableInteraction> at) => (at(h).Energy - at(-h).Energy) / (2 * h);
                double moved = Slope(d => table.Evaluate(spheroid, sphere with { Center = sphere.Center + d * along }));
                double turned = Slope(
                    d => table.Evaluate(spheroid with { Axis = spheroid.Axis + d * along.Cross(spheroid.Axis) }, sphere));

                TableInteraction pair = table.Evaluate(spheroid, sphere);
                Assert.Equal(-moved, pair.Force.Dot(along), 1e-6 * pair.Force.Length);
                Assert.Equal(-turned, pair.Torque.Dot(along), 1e-6 * pair.Force.Length * sphere.Center.Length);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kappas))]
    public void AnySizeAndOrientationGivesTheSameInteraction(double kappa)
    {
        const double A = 3e-6;
        PairTable table = ExampleTables.For(kappa);
        Solution unit = table.Solve(130, 0.05, -1, 2);
        Vector3D z = new Vector3D(1, -2, 2).Unit(), x = new Vector3D(2, 2, 1).Unit(), origin = new(5 * A, -A, 0);
        Vector3D Turned(Vector3D v) => v.X * x + v.Y * z.Cross(x) + v.Z * z;

        TableInteraction pair = table.Evaluate(
            new(new Spheroid(A, kappa), origin, z, -1),
            new(new Sphere(table.Gamma * A), origin + A * Turned(unit.Scene.Bodies[1].Center), charge: 2));
        Assert.Equal(unit.Energy, pair.Energy * A, 1e-12);
        Assert.Equal(unit.Scene.GapBetween(0, 1).Width, pair.Gap / A, 1e-13);
        Assert.InRange((A * A * pair.Force - Turned(unit.Forces[1])).Length, 0, 1e-11);
        Assert.InRange((A * pair.Torque - Turned(unit.Torques[0])).Length, 0, 1e-11);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 0)]
    [InlineData(0, 1)]
    public void FarAwayForceAndTorqueKeepTheirOwnDigits(double q1, double q2)
    {
        foreach (PairTable table in (PairTable[])[ExampleTables.Rod, ExampleTables.Plate])
        {
            foreach (double separation in (double[])[1e4, 1e8, 1e20])
            {
                (Particle spheroid, Particle sphere) = table.Place(35, separation, q1, q2);
                PairInteraction expected = PairReflections.Second(spheroid, sphere);
                TableInteraction actual = table.Evaluate(spheroid, sphere);
                Assert.InRange((actual.Force - expected.Force).Length / expected.Force.Length, 0, 1e-5);
                Assert.InRange((actual.Torque - expected.Torque).Length / expected.Torque.Length, 0, 1e-2);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kappas))]
    public void TheAxisAndTheEquatorHaveNoTorque(double kappa) => Assert.All(
        (double[])[0, 90, 180, -90], psi => Assert.Equal(0, ExampleTables.For(kappa).Solve(psi, 1e-3, 1, 2).Torques[0].Length));

    [Theory]
    [InlineData(1e-14)]
    [InlineData(1e-40)]
    public void TheNarrowestGapsFollowTheLubricationLaw(double separation)
    {
        // On the axis of the rod: K₁ = 0.345855, K₂ = 0.339775, δ = 11.7243.
        double gamma = ExampleTables.Rod.Gamma, a = gamma / (2 + 32 * gamma);
        double q = (0.339775 - 2 * 0.345855) / (0.345855 + 0.339775);
        double ce = a * (Math.Log(1 / (16 * a * separation)) + 11.7243);
        Assert.Equal(
            1, ExampleTables.Rod.Solve(0, separation, 1, 2).Forces[1].Z / (-a * q * q / (2 * separation * ce * ce)), 1e-4);
        Assert.InRange(ExampleTables.Rod.Solve(33, separation, 1, 2).Forces[1].X * separation, -1, -1e-6);
    }

    [Theory]
    [InlineData(1.25, -0.198796226732493)]
    [InlineData(0.9, -0.448796226732493)]
    [InlineData(0, -0.448796226732493)]
    public void AnOverlapGivesItsDepthAndNoNumbers(double z, double gap)
    {
        (Particle spheroid, Particle sphere) = ExampleTables.Rod.Place(0, 1);
        TableInteraction pair = ExampleTables.Rod.Evaluate(spheroid, sphere with { Center = new(0, 0, z) });
        Assert.True(pair.Overlap && double.IsNaN(pair.Energy) && double.IsNaN(pair.Force.Z));
        Assert.Equal(gap, pair.Gap, 1e-14);
    }

    [Fact]
    public void OtherShapesAreRefused()
    {
        (Particle rod, Particle drop) = ExampleTables.Rod.Place(45, 1);
        string Refusal(Particle first, Particle second) =>
            Assert.Throws<InvalidInputException>(() => ExampleTables.Rod.Evaluate(first, second)).Message;

        Assert.Contains("gamma 0.4488,", Refusal(rod, new(new Sphere(0.4488), drop.Center)));
        Assert.Contains("kappa 2 ", Refusal(new(new Spheroid(1, 2)), drop));
        Assert.Contains("not a sphere", Refusal(drop, rod));
        Assert.Contains("no shape", Refusal(default, drop));
    }

    [Fact]
    public void EvaluationAllocatesNothingAndThreadsAgree()
    {
        PairTable table = ExampleTables.Rod;
        (Particle Spheroid, Particle Sphere)[] places =
            [.. Enumerable.Range(0, 2000).Select(k => table.Place(k, k % 50 * 0.1 - 0.15))];
        TableInteraction[] serial = Array.ConvertAll(places, place => table.Evaluate(place.Spheroid, place.Sphere));
        Assert.Equal(serial, places.AsParallel().AsOrdered().Select(place => table.Evaluate(place.Spheroid, place.Sphere)));

        long before = GC.GetAllocatedBytesForCurrentThread();
        foreach ((Particle spheroid, Particle sphere) in places)
        {
            table.Evaluate(spheroid, sphere);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}

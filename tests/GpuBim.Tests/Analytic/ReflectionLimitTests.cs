using GpuBim.Analytic;
using static GpuBim.Tests.Analytic.Agreement;

namespace GpuBim.Tests.Analytic;

/// <summary>The reflections keep their digits for near-spheres, by the axis, by the equatorial plane and far away.</summary>
public class ReflectionLimitTests
{
    public static TheoryData<string> NamesWithSphere => [.. ReflectionReference.NamesWithSphere];

    /// <summary>Between the references at κ = 1 ± 1e-7, Φ, the force and the torque over κ − 1 are linear to 1e-14.</summary>
    [Theory]
    [InlineData(1 + 1e-9)]
    [InlineData(1 - 1e-9)]
    public void ANearSphereLiesBetweenItsNeighbors(double kappa) => Assert.All(ReflectionReference.Methods, method =>
    {
        const double High = 1.0000001, Low = 0.9999999;
        Solution high = ReflectionReference.Of("nearly spherical prolate", method);
        Solution low = ReflectionReference.Of("nearly spherical oblate", method);
        (double up, double down) = ((kappa - Low) / (High - Low), (High - kappa) / (High - Low));
        var scene = new Scene(new Conductor(new Spheroid(1, kappa), charge: 1), high.Scene.Bodies[1]);
        var expected = new Solution(
            scene,
            method,
            new(2, (i, j) => up * high.PotentialMatrix[i, j] + down * low.PotentialMatrix[i, j]),
            [.. high.Forces.Zip(low.Forces, (above, below) => up * above + down * below)],
            [(kappa - 1) * (up / (High - 1) * high.Torques[0] + down / (Low - 1) * low.Torques[0]), default]);
        AssertClose(expected, Reflections.Solve(scene, method), 1e-12);
    });

    /// <summary>The mean over κ = 1 ± 1e-9 of the second body, which needs focal averages, is the closed form.</summary>
    [Theory]
    [MemberData(nameof(NamesWithSphere))]
    public void TheFocalAveragesJoinTheClosedForms(string name)
    {
        Solution expected = ReflectionReference.Of(name, Method.Reflection2);
        Conductor sphere = expected.Scene.Bodies[1];
        Solution At(double kappa) => Reflections.Solve(
            new Scene(
                expected.Scene.Bodies[0],
                new Conductor(new Spheroid(sphere.Shape.OuterRadius, kappa), sphere.Center, charge: sphere.Charge)),
            Method.Reflection2);
        (Solution prolate, Solution oblate) = (At(1 + 1e-9), At(1 - 1e-9));

        var phi = new SymmetricMatrix(2, (i, j) => (prolate.PotentialMatrix[i, j] + oblate.PotentialMatrix[i, j]) / 2);
        AssertClose(expected.PotentialMatrix, phi, 1e-13);
        AssertClose(expected.Forces[0], (prolate.Forces[0] + oblate.Forces[0]) / 2, 1e-13);
        AssertClose(expected.Forces[0], prolate.Forces[0], 1e-8);
        double scale = expected.Torques[0] == default ? 1e-6 * expected.ForceScale : expected.Torques[0].Length;
        AssertClose(expected.Torques[0], (prolate.Torques[0] + oblate.Torques[0]) / 2, 1e-11, scale);
    }

    /// <summary>The torque is odd in the offset from either, and it balances the moment of the force.</summary>
    [Theory]
    [InlineData(4, 0, 6)]
    [InlineData(4, 0, -6)]
    [InlineData(4, 6, 0)]
    [InlineData(4, 0.9, 0)]
    [InlineData(0.25, 0, 2)]
    [InlineData(0.25, 0, -6)]
    [InlineData(0.25, 6, 0)]
    public void TheTorqueIsLinearByTheAxisAndTheEquatorialPlane(double kappa, double x, double z)
    {
        Solution At(double offset) => Reflections.Solve(
            new Scene(
                new Conductor(new Spheroid(1, kappa), charge: 1),
                new Conductor(new Sphere(0.4), x == 0 ? new(offset, 0, z) : new(x, 0, offset), charge: 2)),
            Method.Reflection2);

        (Solution on, Solution near) = (At(0), At(1e-12));
        Assert.Equal(0, on.Torques[0].Length);
        AssertClose(on.PotentialMatrix, near.PotentialMatrix, 1e-15);
        AssertClose(on.Forces[1], near.Forces[1], 1e-11);
        AssertClose(1e-4 * At(1e-8).Torques[0], near.Torques[0], 1e-13);
        AssertClose(near.Forces[1].Cross(near.Scene.Bodies[1].Center), near.Torques[0], 1e-12);
    }

    /// <summary>
    /// At distance 1e6 a charged spheroid is a charge and a quadrupole (a² − b²)/3 to 1e-11. The other body points at it, so that
    /// its dipole is α∥ times the field. If that body is neutral, the torque is 1e-18 of what it is with a charge.
    /// </summary>
    [Theory]
    [InlineData(4, 1, 1)]
    [InlineData(4, 4, 0.27627761708331142)]
    [InlineData(4, 0.25, 7.5796175104294035)]
    [InlineData(0.25, 1, 1)]
    [InlineData(0.25, 4, 0.27627761708331142)]
    [InlineData(0.25, 0.25, 7.5796175104294035)]
    [InlineData(1 + 1e-9, 4, 0.27627761708331142)]
    [InlineData(1 - 1e-9, 0.25, 7.5796175104294035)]
    public void FarAwayTheMultipolesAreReached(double kappa, double otherKappa, double otherAlpha)
    {
        const double R = 1e6;
        Vector3D n = new(0.36, 0.48, 0.8), turning = (kappa - 1) * (kappa + 1) / (kappa * kappa) * n.Z * Vector3D.UnitZ.Cross(n);
        Solution With(double charge, Method method) => Reflections.Solve(
            new Scene(
                new Conductor(new Spheroid(1, kappa), charge: 1),
                new Conductor(new Spheroid(1, otherKappa), R * n, Rotation.ZTo(n), charge)),
            method);

        (Solution charged, Solution neutral) = (With(2, Method.Reflection1), With(0, Method.Reflection2));
        AssertClose(1 / R, charged.PotentialMatrix[0, 1], 1e-10);
        AssertClose(2 / (R * R) * n, charged.Forces[1], 1e-10);
        AssertClose(-2 / Math.Pow(R, 3) * turning, charged.Torques[0], 1e-10);
        AssertClose(-2 * otherAlpha / Math.Pow(R, 5) * n, neutral.Forces[1], 1e-10);
        AssertClose(3 * otherAlpha / Math.Pow(R, 6) * turning, neutral.Torques[0], 1e-10);
    }
}

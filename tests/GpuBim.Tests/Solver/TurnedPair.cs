using System.Text.Json;
using static System.FormattableString;

namespace GpuBim.Tests.Solver;

/// <summary>
/// The paper's pair as a user would write it in a scene: turned, away from the origin, and with the sphere first.
/// </summary>
internal static class TurnedPair
{
    /// <summary>This is the radius of the sphere in the reference files, for κ = 4.</summary>
    public const double Gamma = 0.448796226732493;

    /// <summary>This takes the paper's frame to that of the scene.</summary>
    public static Rotation Frame { get; } = Rotation.About(new(1, 2, 3), 50);

    /// <summary>Returns the scene for κ = 4 with the charges 1 and 2, and with a text in place of the separation.</summary>
    public static string Text(double psiDegrees, string separation)
    {
        Vector3D direction = 3 * Frame.Apply(new(double.SinPi(psiDegrees / 180), 0, double.CosPi(psiDegrees / 180)));
        return Invariant($$"""
            { "bodies": [
                { "shape": "sphere", "radius": {{Gamma}}, "charge": 2,
                  "beside": { "body": "rod", "direction": {{List(direction)}}, "separation": {{separation}} } },
                { "name": "rod", "shape": "spheroid", "a": 1, "kappa": 4, "axis": {{List(Frame.Z)}},
                  "center": [0.5, -0.25, 0.125], "charge": 1 } ] }
            """);
    }

    /// <summary>Returns the constants at contact from the reference file.</summary>
    public static JsonElement Constants(double psiDegrees) => ReferenceCase.Read("contact")
        .Single(item => ReferenceCase.PairOf(item) == new SpheroidSpherePair(4, Gamma, psiDegrees));

    /// <summary>Asserts that results for the scene's bodies, from 0, are those of the reference file for ψ = 45°.</summary>
    public static void AssertSolved(
        string separation, double tolerance, Func<int, int, double> phi, Func<int, Vector3D> force, Func<int, Vector3D> torque)
    {
        Solution expected = ReferenceCase.Named($"kappa 4, gamma 0.449, psi 45, s {separation}").Expected;
        double allowed = 100 * tolerance * expected.Forces[0].Length;
        for (int i = 0; i < 2; i++)
        {
            Assert.Equal(expected.PotentialMatrix[1 - i, 1], phi(i, 0), tolerance * expected.PotentialMatrix[1, 1]);
            Assert.Equal(expected.PotentialMatrix[1 - i, 0], phi(i, 1), tolerance * expected.PotentialMatrix[1, 1]);
            Assert.InRange((Frame.Apply(expected.Forces[1 - i]) - force(i)).Length, 0, allowed);
            Assert.InRange((Frame.Apply(expected.Torques[1 - i]) - torque(i)).Length, 0, allowed);
        }
    }

    private static string List(Vector3D v) => Invariant($"[{v.X:r}, {v.Y:r}, {v.Z:r}]");
}

using GpuBim.Analytic;
using GpuBim.NearContact;
using GpuBim.Solvers;
using static GpuBim.EnumNames;

namespace GpuBim.Methods;

/// <summary>Which methods can solve a scene.</summary>
internal static class Applicability
{
    /// <summary>Null if the method applies, else a clause that says why it does not.</summary>
    public static string? WhyNot(Scene scene, Method method, SolverOptions options) => method switch
    {
        Method.Bim => Discretizer.Surfaces.WhyNot(scene, options),
        Method.Axial => Discretizer.Rings.WhyNot(scene, options),
        Method.Lubrication => BeyondCharges(scene) ?? LubricationLaw.WhyNot(scene),
        Method.Exact => BeyondCharges(scene) ?? ExactSpheres.WhyNot(scene),
        Method.Reflection1 or Method.Reflection2 => BeyondCharges(scene) ?? Reflections.WhyNot(scene),
        _ => "it needs a table, which PairTable loads",
    };

    /// <summary>Refuses a method that does not apply, and names those that do.</summary>
    public static void Require(Scene scene, Method method, SolverOptions options)
    {
        if (WhyNot(scene, method, options) is string reason)
        {
            string[] others = [.. Enum.GetValues<Method>().Where(other => WhyNot(scene, other, options) is null).Select(NameOf)];
            string cure = others.Length == 0 ? "no other method does either" : $"use one that does: {string.Join(", ", others)}";
            throw new InvalidInputException($"the method {NameOf(method)} does not apply, as {reason}; {cure}.");
        }
    }

    private static string? BeyondCharges(Scene scene) =>
        scene.Field == default && scene is { GroundPlane: null, Probes.Count: 0, AsksForPolarizability: false }
            ? null
            : "it takes no field, ground plane, probes or polarisability";
}

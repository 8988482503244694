using System.Text.Json;

namespace GpuBim.Tests.Analytic;

/// <summary>Both reflections of the scenes in Reference/reflections.json, from quadrature in 80-digit arithmetic.</summary>
internal static class ReflectionReference
{
    private static readonly Dictionary<string, JsonElement> Cases =
        ReferenceCase.Read("reflections").ToDictionary(item => item.GetProperty("name").ToString());

    public static Method[] Methods => [Method.Reflection1, Method.Reflection2];

    public static IEnumerable<string> Names => Cases.Keys;

    /// <summary>The cases of two bodies whose second is a sphere.</summary>
    public static IEnumerable<string> NamesWithSphere =>
        Names.Where(name => Of(name, Method.Reflection1).Scene.Bodies is [_, { Shape: Sphere }]);

    public static Solution Of(string name, Method method) => ReferenceCase.SolutionOf(
        ReferenceCase.SceneOf(Cases[name].GetProperty("scene")),
        Cases[name].GetProperty(method.ToString().ToLowerInvariant()),
        method);
}

namespace GpuBim.Validation;

/// <summary>The few numbers that should set the cost of a scene. Scenes that agree in them are alike.</summary>
/// <param name="Bodies">The number of bodies.</param>
/// <param name="BodiesWithEdges">The number of those that have edges.</param>
/// <param name="GapDecades">The decades by which the drawn gaps are narrower than the half-thickness, summed.</param>
/// <param name="Digits">The digits that the tolerance asks for.</param>
/// <param name="RightHandSides">The number of right-hand sides.</param>
internal sealed record SceneSize(int Bodies, int BodiesWithEdges, double GapDecades, double Digits, int RightHandSides)
{
    /// <summary>The polarisability takes a unit field along each axis.</summary>
    private const int PolarizabilityFields = 3;

    /// <summary>Measures a scene, given whether its solve computed the matrices.</summary>
    public static SceneSize Of(RandomScene drawn, bool hasMatrices)
    {
        Scene scene = drawn.Scene;
        int fields = scene.Field == default ? 0 : 1;
        int forSources = hasMatrices ? scene.Bodies.Count + fields : 1;
        return new(
            scene.Bodies.Count,
            BodiesWithEdges: scene.Bodies.Count(body => body.Shape.HasEdges),
            GapDecades: drawn.Gaps.Sum(gap => Math.Max(0, -Math.Log10(gap))),
            Digits: -Math.Log10(drawn.Tolerance),
            RightHandSides: forSources + (scene.AsksForPolarizability ? PolarizabilityFields : 0));
    }
}

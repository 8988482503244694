using GpuBim.Solvers.Charges;
using GpuBim.Solvers.Ellipsoids;
using GpuBim.Solvers.Faces;

namespace GpuBim.Solvers;

/// <summary>
/// The form of the integral equation that <see cref="Method.Bim"/> takes for a scene, and any limit that it passes.
/// </summary>
internal sealed record SurfaceMethod(Ladder Ladder, string? WhyNot)
{
    /// <summary>
    /// Each lone charge is evaluated at every node, so their cost grows with the square of the number of bodies.
    /// </summary>
    private const int MostLoneCharges = 32;

    /// <summary>
    /// The equation of Joshi and Roy where every body is an ellipsoid, since it starts from their lone charges and reaches the
    /// narrowest gaps. The single layer serves other shapes, crowds, and held bodies without the matrices.
    /// </summary>
    public static SurfaceMethod For(Scene scene, SolverOptions options)
    {
        bool hasMatrices = Problem.WantsMatrices(scene, options.Matrices);
        bool asksForAdjoint = options.CrossCheck || options.LinearSolver == LinearSolver.Picard;
        string? WhyNotOnFaces() => FaceLadder.WhyNot(scene, options.Tolerance);
        if (LoneCharges.Suit(scene, hasMatrices)
            && (hasMatrices || asksForAdjoint || scene.Bodies.Count <= MostLoneCharges || WhyNotOnFaces() is not null))
        {
            return new(EllipsoidLadder.Of, EllipsoidLadder.WhyNot(scene));
        }

        const string NeedsMatrices = "Picard's iteration and the cross-check need the matrices for this scene";
        return new(FaceLadder.Of, asksForAdjoint && !hasMatrices ? NeedsMatrices : WhyNotOnFaces());
    }
}

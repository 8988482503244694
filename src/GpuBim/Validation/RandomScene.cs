namespace GpuBim.Validation;

/// <summary>A scene that was drawn at random, with the options to solve it with.</summary>
/// <param name="Scene">The bodies, their sources and what is asked about them.</param>
/// <param name="Tolerance">The tolerance of the first solve. It has two digits, so a report can print it exactly.</param>
/// <param name="Matrices">The value of <see cref="SolverOptions.Matrices"/>.</param>
/// <param name="Description">A few words on what the scene holds.</param>
/// <param name="Gaps">
/// The gaps at which the bodies and the ground plane were placed, each over the half-thickness of the thinner body.
/// </param>
internal sealed record RandomScene(Scene Scene, double Tolerance, bool? Matrices, string Description, IReadOnlyList<double> Gaps);

using GpuBim.Campaigns;

namespace GpuBim.Plots.Paper;

/// <summary>How finely the figures are computed.</summary>
/// <param name="Name">The folder for its points, so that two samplings can share an output folder.</param>
/// <param name="PerDecade">Separations in each factor of ten.</param>
/// <param name="AngleStep">Degrees between values of ψ; it divides 90.</param>
/// <param name="CurveTolerance">The tolerance of the solves for curves.</param>
/// <param name="MapTolerance">That for maps, which have many more points.</param>
internal sealed record Sampling(string Name, int PerDecade, double AngleStep, double CurveTolerance, double MapTolerance)
{
    public static Sampling Quick { get; } = new("quick", 3, 7.5, 1e-6, 1e-4);

    public static Sampling Full { get; } = new("full", 6, 5, 1e-8, 1e-6);

    /// <summary>Separations from one power of ten to another.</summary>
    public Parameter Decades(int first, int last) =>
        Parameter.Logarithmic(1 / Math.Pow(10, -first), Math.Pow(10, last), (last - first) * PerDecade + 1);

    public Parameter AnglesTo(double last) => Parameter.Linear(0, last, (int)(last / AngleStep) + 1);
}

using GpuBim.Plots.Drawing;

namespace GpuBim.Plots;

/// <summary>The words that all plots share.</summary>
internal static class Captions
{
    public const string Separation = "separation s", Angle = "angle ψ (degrees)";

    public const string Units = "Units: 4πε₀ = 1, a = 1. Φ is the inverse of Maxwell's capacitance matrix.";

    public static string Shape(SpheroidSpherePair pair) =>
        (pair.Kappa switch { > 1 => "prolate", < 1 => "oblate", _ => "spheres" }) + $", κ = {Numerals.Of(pair.Kappa)}";
}

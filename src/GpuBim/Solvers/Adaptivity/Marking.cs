using GpuBim.Discretization;
using GpuBim.Discretization.Interior;
using GpuBim.Kernels.Near;

namespace GpuBim.Solvers.Adaptivity;

/// <summary>
/// Decides from the error indicators which elements to refine, and how (hp-refinement). The largest indicators are brought down
/// to a common level. Where the coefficients decay fast, a few more degrees do that; where they do not, the element is cut.
/// </summary>
internal static class Marking
{
    /// <summary>
    /// One step asks for at least and at most these gains. Beyond the second, the decay is no longer a fair guide.
    /// </summary>
    private const double MinGain = 2, MaxGain = 1e4;

    /// <summary>An indicator within this factor of the level is left alone, since the least change gains far more.</summary>
    private const double Slack = 1.5;

    /// <summary>The decay that is measured from four coefficients is trusted only between these values of ln ρ.</summary>
    private const double MinDecay = 0.2, MaxDecay = 1.6;

    /// <summary>The most degrees that are added rather than cutting: on a smooth element, and beside an edge.</summary>
    private const int MaxRaise = 4, MaxRaiseAtEdge = 1;

    /// <summary>Past a node for each digit and this many more, two halves are cheaper than a higher order.</summary>
    private const int MaxSpareOrder = 6;

    /// <summary>The change to each group of the mesh that should divide the error by some gain.</summary>
    public static ElementChange[] Changes(ErrorIndicators indicators, double gain, double tolerance)
    {
        Mesh mesh = indicators.Mesh;
        double level = Level(indicators.Errors, Math.Clamp(gain, MinGain, MaxGain));
        int maxOrder = (int)Math.Min(-Math.Log10(tolerance) + MaxSpareOrder, NearPlanLayout.MaxOrder);
        ElementChange ChangeOf(int[] group)
        {
            Element element = mesh.Elements[group[0]];
            var change = new ElementChange(element.Orders, SplitU: false, SplitV: false);
            if (element is InteriorElement)
            {
                double needed = indicators.Errors[2 * group[0]] / level;
                return change with { Gain = needed > Slack ? needed : 0 };
            }

            foreach (Parameter parameter in Enum.GetValues<Parameter>())
            {
                int worst = group.Select(index => 2 * index + (int)parameter).MaxBy(k => indicators.Errors[k]);
                double excess = indicators.Errors[worst] / level;
                if (!(excess > Slack))
                {
                    continue;
                }

                // An energy falls like ρ⁻²ᵖ.
                double decay = Math.Clamp(indicators.Decays[worst], MinDecay, MaxDecay);
                int raise = (int)Math.Ceiling(Math.Log(excess) / (2 * decay));
                int order = element.Orders[parameter] + raise;
                if (raise <= (element.EndsAtEdge(parameter) ? MaxRaiseAtEdge : MaxRaise) && order <= maxOrder)
                {
                    change = change with { Orders = change.Orders.With(parameter, order) };
                }
                else
                {
                    change = parameter == Parameter.U ? change with { SplitU = true } : change with { SplitV = true };
                }
            }

            return change;
        }

        return [.. mesh.Groups.Select(ChangeOf)];
    }

    /// <summary>The level θ at which Σ min(indicator, θ) is the sum of the indicators over the gain.</summary>
    private static double Level(double[] errors, double gain)
    {
        double[] ascending = [.. errors.Order()];
        double left = ascending.Sum() / gain;
        int below = 0;
        while (below < ascending.Length - 1 && ascending[below] * (ascending.Length - below) < left)
        {
            left -= ascending[below++];
        }

        return left / (ascending.Length - below);
    }
}

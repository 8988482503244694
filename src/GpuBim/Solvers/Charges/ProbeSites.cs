using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Geometry.Distances;
using GpuBim.Operators;

namespace GpuBim.Solvers.Charges;

/// <summary>Where a scene's probes lie: in a conductor, where the answer is plain, or outside, where it is a sum.</summary>
internal sealed class ProbeSites
{
    /// <summary>A point that is inside by no more than this share of its coordinates is on the surface.</summary>
    private const double OnSurface = 1e-14;

    /// <summary>Nearer than this share of a body's size, rounding would cost the field more than the way to the surface does.</summary>
    private const double Clearance = 1e-9;

    private const int InGround = -1, InSpace = -2;

    private readonly Scene scene;
    private readonly (int Place, Vector3D Point)[] sites;

    public ProbeSites(Scene scene)
    {
        (this.scene, sites) = (scene, [.. scene.Probes.Select(point => Locate(scene, point))]);
        Outside = [.. sites.Where(site => site.Place == InSpace).Select(site => site.Point)];
    }

    /// <summary>The points at which the sums are taken.</summary>
    public Vector3D[] Outside { get; }

    /// <summary>The probes of each scene.</summary>
    public Probe[][] Evaluate(Responses responses, Nodes nodes, double accuracy, Job job)
    {
        if (sites.Length == 0)
        {
            return Array.ConvertAll(responses.OfScenes, _ => Array.Empty<Probe>());
        }

        var sums = new ChargeField(nodes, Array.ConvertAll(responses.OfScenes, responses.Base.ToSum), accuracy, job);
        return [.. responses.OfScenes.Zip(sums.At(Outside), (charge, values) => Complete(responses, charge, new(values)))];
    }

    private static (int Place, Vector3D Point) Locate(Scene scene, Vector3D point)
    {
        foreach ((int index, Conductor body) in scene.Bodies.Index())
        {
            double size = body.Shape.OuterRadius;
            if ((point - body.Center).Length < 2 * size && body.Placed.Nearest(point) is var near && near.Distance < Clearance * size)
            {
                bool inside = near.Distance < -OnSurface * (point.Length + size);
                return inside ? (index, point) : (InSpace, near.Point + Clearance * size * near.Normal);
            }
        }

        return (point.Z < scene.GroundPlane ? InGround : InSpace, point);
    }

    private Probe[] Complete(Responses responses, Distribution charge, Queue<(double Potential, Vector3D Field)> sums)
    {
        Probe At(Vector3D position, (int Place, Vector3D Point) site)
        {
            if (site.Place != InSpace)
            {
                return new(position, site.Place == InGround ? 0 : scene.Bodies[site.Place].Potential ?? charge.Potentials[site.Place], default);
            }

            ((double potential, Vector3D field), (double summed, Vector3D summedField)) =
                (responses.Base.InClosedForm(charge, site.Point), sums.Dequeue());
            double applied = responses.Problem.AppliedPotential(0, charge.Field, site.Point - scene.Bodies[0].Center);
            return new(position, potential + summed + applied, field + summedField + charge.Field);
        }

        return [.. scene.Probes.Zip(sites, At)];
    }
}

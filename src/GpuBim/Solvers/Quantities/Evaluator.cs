using GpuBim.Discretization;
using GpuBim.Geometry;
using GpuBim.Operators;
using GpuBim.Solvers.Equations;

namespace GpuBim.Solvers.Quantities;

/// <summary>All that is reported for one scene from one trial space, with what the error estimate needs besides.</summary>
/// <param name="Solution">The quantities and their scales.</param>
/// <param name="State">The charges that they come from.</param>
/// <param name="Loads">The forces and their parts.</param>
/// <param name="Surroundings">Rough sizes of what acts on each body.</param>
internal sealed record Evaluation(Solution Solution, ChargeState State, Loads Loads, Surroundings[] Surroundings);

/// <summary>
/// Turns charges into the quantities that are reported: potentials, forces, torques, dipoles and the values at probes.
/// </summary>
internal sealed class Evaluator(SolveContext context, Method method, ProbeSites probes)
{
    /// <summary>The closed form of one ellipsoid at one probe takes 0.2 µs, so this many take a few seconds.</summary>
    private const double MaxClosedForms = 1e7;

    private Problem Problem => context.Problem;

    /// <summary>Evaluates each scene, for several solutions on one mesh. They share each pass over the quadrature.</summary>
    /// <param name="solutions">The solutions.</param>
    /// <param name="forceAccuracy">The relative error allowed in the fields that give the forces.</param>
    /// <param name="probeAccuracy">That allowed in the values at probes.</param>
    public Evaluation[][] Evaluate(Densities[] solutions, double forceAccuracy, double probeAccuracy)
    {
        Mesh mesh = solutions[0].Mesh;
        context.Job.Report(SolverStage.Forces, mesh.Count);
        (Densities Densities, ChargeState State)[] columns =
            [.. solutions.SelectMany(densities => densities.OfScenes, (densities, state) => (densities, state))];
        Vector3D[][] fields = FieldsOfOthers(solutions, forceAccuracy);
        FieldValues atProbes = AtProbes(columns, probeAccuracy);
        Evaluation OfColumn(int k)
        {
            Scene scene = Problem.Scenes[k % Problem.Scenes.Count];
            return Evaluate(scene, columns[k].Densities, columns[k].State, fields[k], atProbes.Potentials[k], atProbes.Fields[k]);
        }

        return [.. Enumerable.Range(0, columns.Length).Select(OfColumn).Chunk(Problem.Scenes.Count)];
    }

    /// <summary>Column j of α is the dipole of all bodies in a unit field along axis j.</summary>
    private static SymmetricMatrix Polarizability(Densities densities)
    {
        Vector3D[] dipoles =
            Array.ConvertAll(densities.Columns[^3..], state => densities.Dipoles(state).Aggregate((a, b) => a + b));
        return new(3, (i, j) => Rotation.Identity.Axes[i].Dot(dipoles[j]));
    }

    /// <summary>The fields in a scene, from those for a unit charge on each body and for any applied field.</summary>
    private static Vector3D[] Superpose(ChargeState state, Vector3D[][] ofExcitations)
    {
        var sum = new Vector3D[ofExcitations[0].Length];
        foreach ((double weight, Vector3D[] fields) in state.Totals.Append(1).Zip(ofExcitations))
        {
            for (int k = 0; k < sum.Length; k++)
            {
                sum[k] += weight * fields[k];
            }
        }

        return sum;
    }

    /// <summary>
    /// The field of the other bodies at each node, for each scene of each solution. If the scenes are sums of fewer excitations,
    /// only those are integrated.
    /// </summary>
    private Vector3D[][] FieldsOfOthers(Densities[] solutions, double accuracy)
    {
        Vector3D[][] Integrate(Func<Densities, ChargeState[]> states)
        {
            double[][] charges = [.. solutions.SelectMany(states, (densities, state) => densities.Whole(state))];
            return context.Potentials.FieldsOfOthers(solutions[0].Mesh, charges, accuracy);
        }

        int excitations = Problem.Bodies + (Problem.Scene.Field == default ? 0 : 1);
        if (!Problem.HasMatrices || Problem.Scenes.Count <= excitations)
        {
            return Integrate(densities => densities.OfScenes);
        }

        Vector3D[][][] fields = [.. Integrate(densities => densities.Columns[..excitations]).Chunk(excitations)];
        return [.. solutions.SelectMany((densities, k) => densities.OfScenes.Select(state => Superpose(state, fields[k])))];
    }

    private Evaluation Evaluate(
        Scene scene, Densities densities, ChargeState state, Vector3D[] fields, double[] probePotentials, Vector3D[] probeFields)
    {
        var loads = new Loads(densities, state, fields);
        double[] found = densities.Matrices is var (phi, _) && scene.Field == default
            ? phi.Times(state.Totals)
            : state.Potentials;
        double[] potentials = [.. scene.Bodies.Zip(found, (body, potential) => body.Potential ?? potential)];
        var solution = new Solution(scene, method, state.Totals, potentials, loads.Forces, loads.Torques);
        solution = solution with
        {
            Matrices = densities.Matrices,
            PartCharges = densities.PartCharges(state),
            Dipoles = densities.Dipoles(state),
            Polarizability = scene.AsksForPolarizability ? Polarizability(densities) : null,
            Energy = solution.Energy + densities.EnergyInField(state) / 2,
            Probes = probes.Combine(potentials, probePotentials, probeFields),
        };
        Surroundings[] surroundings = Surroundings.Of(densities, state, context.Formulation);
        return new(solution.WithScales(densities, state, loads, surroundings), state, loads, surroundings);
    }

    /// <summary>
    /// The potential and the field at the probes' points. An equilibrium density that has a closed form is taken from that, and
    /// the rest of the charge is integrated.
    /// </summary>
    private FieldValues AtProbes((Densities Densities, ChargeState State)[] columns, double accuracy)
    {
        Vector3D[] points = probes.Outside;
        if (points.Length == 0)
        {
            return FieldValues.Zero(columns.Length, 0);
        }

        IEnumerable<int> withClosedForms = columns[0].Densities.Bodies.Where(body => body.IsClosedForm).Select(body => body.Body);
        int[] exact = [.. withClosedForms.Take((int)(MaxClosedForms / points.Length))];
        double[] Integrated(Densities densities, ChargeState state) =>
            densities.Whole(state with { Totals = [.. state.Totals.Select((total, body) => exact.Contains(body) ? 0 : total)] });
        double[][] charges = Array.ConvertAll(columns, column => Integrated(column.Densities, column.State));
        FieldValues values = context.Potentials.InSpace(columns[0].Densities.Mesh, charges, points, accuracy);
        context.Job.Device.Workers.For(points.Length, AddClosedForms, context.Job.Cancellation);
        return values;

        void AddClosedForms(int k)
        {
            IReadOnlyList<Conductor> space = Problem.Scene.InFreeSpace.Bodies;
            for (int column = 0; column < columns.Length; column++)
            {
                values.Potentials[column][k] += Problem.AppliedPotential(columns[column].State.Field, points[k]);
                values.Fields[column][k] += columns[column].State.Field;
            }

            foreach (int body in exact)
            {
                // The body, and then its image in the ground plane with the opposite charge.
                for (int source = body, sign = 1; source < space.Count; source += Problem.Bodies, sign = -1)
                {
                    PlacedEllipsoid surface = space[source].Surface;
                    double potential = sign * surface.ExteriorPotential(points[k] - surface.Center);
                    Vector3D field = sign * surface.ExteriorField(points[k] - surface.Center);
                    for (int column = 0; column < columns.Length; column++)
                    {
                        values.Potentials[column][k] += columns[column].State.Totals[body] * potential;
                        values.Fields[column][k] += columns[column].State.Totals[body] * field;
                    }
                }
            }
        }
    }
}

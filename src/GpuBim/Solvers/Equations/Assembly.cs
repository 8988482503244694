using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Interior;
using GpuBim.Numerics;
using GpuBim.Operators;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Equations;

/// <summary>
/// What the solves of one formulation on successive meshes have in common, and keep from each mesh to the next.
/// </summary>
/// <param name="Name">Tells its operators apart from those of a cross-check.</param>
/// <param name="Problem">What is to be found.</param>
/// <param name="Formulation">The condition on each body.</param>
/// <param name="Solver">The iteration.</param>
/// <param name="Potentials">The quadrature, with the near weights.</param>
/// <param name="Job">Where the work is done.</param>
internal sealed record SolveContext(
    string Name, Problem Problem, Formulation Formulation, LinearSolver Solver, LayerPotentials Potentials, Job Job)
    : IDisposable
{
    public LayoutCache<Preconditioner> Preconditioners { get; } = new();

    /// <summary>The equilibrium densities, in the full and in the reduced space.</summary>
    public LayoutCache<EquilibriumDensity> Equilibria { get; } = new();

    public void Dispose() => Preconditioners.Dispose();
}

/// <summary>The operators of a formulation on one mesh. Each is assembled when it is first needed.</summary>
internal sealed class Assembly : IDisposable
{
    private readonly DeviceScope memory;
    private readonly Dictionary<string, LayerOperator> operators = [];

    /// <summary>The preconditioner of the interior charges, for rows that hold bodies and for rows that do not.</summary>
    private readonly Dictionary<bool, InteriorPreconditioner> ofInterior = [];

    public Assembly(SolveContext context, Mesh mesh, double accuracy)
    {
        Context = context;
        Mesh = mesh;
        Accuracy = accuracy;
        memory = new(context.Job.Device);
        context.Preconditioners.StartMesh();
        context.Equilibria.StartMesh();
    }

    public SolveContext Context { get; }

    public Mesh Mesh { get; }

    /// <summary>The relative error allowed in the quadrature.</summary>
    public double Accuracy { get; }

    /// <summary>The layer of every body's rows, with the charges of all bodies.</summary>
    public LayerMap Whole => field ??= OnAllRows(layer => layer.Whole);

    /// <summary>The same without the action of each body on itself.</summary>
    public LayerMap FromOthers => field ??= OnAllRows(layer => layer.FromOthers);

    private Formulation Formulation => Context.Formulation;

    /// <summary>The operator for the rows of all bodies that take the same kernel as one body.</summary>
    public LayerOperator LayerOf(int body)
    {
        LayerForm form = FormOf(body);
        return Layer(RowsName(form), form, other => FormOf(other) == form);
    }

    /// <summary>Whether that operator has been needed so far.</summary>
    public bool HasLayerOf(int body) => operators.ContainsKey(RowsName(FormOf(body)));

    /// <summary>An operator on this mesh, which is assembled once under a name.</summary>
    public LayerOperator Layer(string name, LayerForm form, Func<int, bool> isTarget, Func<int, int[]>? omitted = null)
    {
        if (!operators.TryGetValue(name, out LayerOperator? layer))
        {
            var request =
                new LayerRequest($"{Context.Name}: {name}", form, isTarget, Context.Problem.Excitations.Length, Accuracy);
            layer = operators[name] = Context.Potentials.Assemble(
                Mesh, omitted is null ? request : request with { Omitted = omitted }, memory);
        }

        return layer;
    }

    /// <summary>The preconditioner of one body alone, or null if the iteration takes none.</summary>
    public LinearMap? PreconditionerOf(int body)
    {
        if (Context.Solver == LinearSolver.Picard)
        {
            return null;
        }

        var alone = new Lazy<PlacedPreconditioners>(() =>
        {
            Preconditioner part = Find(new([body], IsNearGround: false), Formulation.ConditionOn(body, false), LayerOf(body));
            return new([(part, [.. Enumerable.Range(0, part.Diagonal.Length)])], part.Diagonal.Length, memory, Context.Job);
        });
        return rows => alone.Value.Apply(rows);
    }

    /// <summary>
    /// The preconditioner of all bodies, given each one's condition and operator; null if the iteration takes none.
    /// </summary>
    public LinearMap? PreconditionerOfAll(Func<int, BoundaryCondition> condition, Func<int, LayerOperator> layer)
    {
        if (Context.Solver == LinearSolver.Picard)
        {
            return null;
        }

        (Preconditioner, int[]) Placed(BodyGroup group) =>
            (Find(group, condition(group.Bodies[0]), layer(group.Bodies[0])), Preconditioner.NodesOf(Mesh, group));
        LinearMap onSurfaces =
            new PlacedPreconditioners([.. Formulation.Groups.Select(Placed)], Mesh.Count, memory, Context.Job).Apply;
        if (Mesh is not MixedMesh mixed)
        {
            return onSurfaces;
        }

        bool holdsBodies = mixed.BodiesWithCharges.Any(body => !condition(body).FixesCharge);
        InteriorPreconditioner interior = ofInterior.GetValueOrDefault(holdsBodies)
            ?? (ofInterior[holdsBodies] = new(mixed, body => condition(body).FixesCharge, Context.Job));
        return rows => interior.Complete(rows, onSurfaces(rows));
    }

    public void Dispose() => memory.Dispose();

    private static string RowsName(LayerForm form) => $"{form} rows";

    private LayerForm FormOf(int body) => Formulation.ConditionOn(body, holdsBodies: false).Form;

    /// <summary>Only a body that is alone can share its preconditioner with bodies that lie elsewhere.</summary>
    private Preconditioner Find(BodyGroup group, BoundaryCondition condition, LayerOperator layer)
    {
        Context.Job.Report(SolverStage.Solving, Mesh.Count);
        bool isAlone = group is { Bodies.Length: 1, IsNearGround: false };
        object[] key = LayoutCache<Preconditioner>.Key(Mesh, group.Bodies, (condition.Form, isAlone ? -1 : group.Bodies[0]));
        return Context.Preconditioners.Find(key) ?? Context.Preconditioners.Store(
            key, new(Mesh.OnSurfaces, group, condition, layer, Context.Job));
    }

    /// <summary>The sum of a part of each kernel's operator. Each gives zero on the rows of the others.</summary>
    private LayerMap OnAllRows(Func<LayerOperator, LayerMap> part)
    {
        LayerOperator[] layers = [.. Enumerable.Range(0, Mesh.Bodies).DistinctBy(FormOf).Select(LayerOf)];
        return (charges, inFloats) =>
        {
            double[][] sums = part(layers[0])(charges, inFloats);
            foreach (LayerOperator layer in layers.Skip(1))
            {
                foreach ((double[] sum, double[] values) in sums.Zip(part(layer)(charges, inFloats)))
                {
                    Dense.AddScaled(sum, 1, values);
                }
            }

            return sums;
        };
    }
}

using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Sums;

/// <summary>
/// Forms the expansions of a plan on the device, which is the upward and the downward pass of the fast multipole method. Each
/// stage takes four launches: two for the potentials u at the check points, then F u, then the equivalent charges r Fᵀ F u, in
/// the notation of <see cref="ProxySphere"/>.
/// </summary>
internal sealed class ExpansionStages
{
    /// <summary>
    /// One pair of the sum is taken to cost this many multiply-adds of a matrix product. It is a rough figure, which only decides
    /// how a device cuts a long launch.
    /// </summary>
    private const double MultiplyAddsPerPair = 8;

    private readonly List<Stage> stages = [];
    private readonly LayerForm formAtCheckPoints;
    private readonly int points;
    private readonly BlockMatrix toCharges;
    private readonly int firstRadius;
    private readonly DeviceBuffer matricesAndRadii;
    private readonly DeviceBuffer potentials;
    private readonly DeviceBuffer harmonics;

    /// <summary>Adds the tasks of all stages to <paramref name="tasks"/>, and uploads the matrices of the fit.</summary>
    public ExpansionStages(SumPlan plan, SumTasks tasks, FarSettings settings, double lengthUnit, DeviceScope memory)
    {
        // Expansions are fitted to a potential, even if the targets want its derivative.
        formAtCheckPoints = settings.Form == LayerForm.Adjoint ? LayerForm.SingleLayer : settings.Form;

        // The harmonics are padded with zeros to whole blocks.
        ProxySphere sphere = ProxySphere.Of(plan.Degree);
        points = sphere.Directions.Length;
        int terms = Block.Size * Block.CountFor(sphere.Harmonics);
        double F(int term, int point) => term < sphere.Harmonics ? sphere.Factor[point][term] : 0;

        // Dipoles have no total charge, and a constant potential has no field, so a differentiated expansion drops degree 0.
        // Left in, the error of that term would swamp the rest when a ball is much smaller than its distance from the other.
        var numbers = new StagingBuffer(settings.InFloats, 3 * points * terms + plan.Expansions.Length, isUploadedOnce: true);
        BlockMatrix toHarmonics = AddMatrix(numbers, terms, points, F);
        BlockMatrix toHarmonicsAboveZero = AddMatrix(numbers, terms, points, (term, point) => term == 0 ? 0 : F(term, point));
        toCharges = AddMatrix(numbers, points, terms, (point, term) => F(term, point));
        firstRadius = numbers.Count;
        foreach (Expansion expansion in plan.Expansions)
        {
            numbers.Add(expansion.Cluster.Radius / lengthUnit);
        }

        foreach (Expansion[] stage in plan.Stages)
        {
            int cellList = tasks.AddCellList(stage);
            SumLaunch launch = tasks.AddAtCheckPoints(stage);
            bool dropsDegreeZero = ExpansionRule.IsDifferentiated(settings.Form, stage[0].Kind);
            stages.Add(new(launch, stage.Length, cellList, dropsDegreeZero ? toHarmonicsAboveZero : toHarmonics));
        }

        long maxVectors = (long)settings.Columns * plan.Stages.Max(stage => stage.Length);
        matricesAndRadii = numbers.Upload(memory);
        potentials = memory.Allocate(StagingBuffer.DoublesFor(maxVectors * points, settings.InFloats));
        harmonics = memory.Allocate(StagingBuffer.DoublesFor(maxVectors * terms, settings.InFloats));
    }

    /// <summary>Gets the most parts that a stage writes to the Output of the sum.</summary>
    public int MaxParts => stages.Max(stage => stage.AtCheckPoints.Parts.Count);

    /// <summary>Fills in the strengths of the expansions in the Input of a sum, given those of the patches.</summary>
    public void Run(SumKernels kernels, Operands<DeviceBuffer> sum)
    {
        Operands<DeviceBuffer> Between(DeviceBuffer input, DeviceBuffer output) =>
            new(sum.Geometry, sum.Plan, matricesAndRadii, input, output);

        foreach (Stage stage in stages)
        {
            kernels.Matvec(formAtCheckPoints, stage.AtCheckPoints, sum);
            kernels.AddParts(stage.AtCheckPoints.Parts, Between(sum.Output, potentials));

            int vectors = kernels.Groups * kernels.Width * stage.Expansions;
            double cost = (double)vectors * points * points / MultiplyAddsPerPair;
            var findHarmonics = new ProxyHarmonics(stage.ToHarmonics);
            kernels.Launch(findHarmonics, Between(potentials, harmonics), vectors * stage.ToHarmonics.RowBlocks, cost);

            SourceCells cells = stage.AtCheckPoints.Layout.Expansions;
            var findCharges = new ProxyCharges(toCharges, cells, stage.Expansions, stage.CellList, firstRadius, kernels.Width);
            kernels.Launch(findCharges, Between(harmonics, sum.Input), vectors * toCharges.RowBlocks, cost);
        }
    }

    /// <summary>Writes a matrix, given by row and column, in the layout of <see cref="BlockMatrix"/>.</summary>
    private static BlockMatrix AddMatrix(StagingBuffer numbers, int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = new BlockMatrix(numbers.Count, rows / Block.Size, columns);
        for (int firstRow = 0; firstRow < rows; firstRow += Block.Size)
        {
            for (int column = 0; column < columns; column++)
            {
                for (int row = firstRow; row < firstRow + Block.Size; row++)
                {
                    numbers.Add(entry(row, column));
                }
            }
        }

        return matrix;
    }

    /// <summary>A stage is some expansions of one kind that do not depend on each other.</summary>
    /// <param name="AtCheckPoints">The launch that sums at their check points.</param>
    /// <param name="Expansions">How many they are.</param>
    /// <param name="CellList">The index from which the kernels' Plan lists their numbers.</param>
    /// <param name="ToHarmonics">The matrix F for their kind.</param>
    private sealed record Stage(SumLaunch AtCheckPoints, int Expansions, int CellList, BlockMatrix ToHarmonics);
}

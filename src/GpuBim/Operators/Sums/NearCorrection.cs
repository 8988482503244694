using System.Runtime.InteropServices;
using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Sums;

/// <summary>
/// Adds the near patches to a far sum, by their quadrature weights, and reads the result back. It is the host's side of
/// <see cref="NearSum{TColumns}"/>.
/// </summary>
internal sealed class NearCorrection
{
    private readonly int blocks;
    private readonly DeviceBuffer entries;
    private readonly DeviceBuffer weights;
    private readonly DeviceBuffer input;
    private readonly DeviceBuffer output;
    private readonly StagingBuffer stagedInput;
    private readonly double[] stagedOutput;

    /// <summary>Each column is multiplied by this many weights.</summary>
    private readonly double products;

    /// <summary>A column has one coefficient for each source, or none if no entry has weights.</summary>
    private readonly int coefficientsPerColumn;

    /// <summary>Writes the near entries to the device, and allocates buffers for so many columns in whole groups.</summary>
    public NearCorrection(CellSizes patches, TargetPoints targets, DeviceBuffer weights, int columns, DeviceScope memory)
    {
        this.weights = weights;
        blocks = targets.Blocks;
        var plan = new List<int>(new int[blocks + 1]);
        for (int block = 0; block < blocks; block++)
        {
            plan[block] = plan.Count;
            foreach (NearEntry near in targets.Near[block])
            {
                if (near.HasWeights)
                {
                    int entry = plan.Count;
                    CollectionsMarshal.SetCount(plan, entry + NearSumEntry.Length);
                    plan[entry + NearSumEntry.Weights] = near.Weights;
                    plan[entry + NearSumEntry.FirstCoefficient] = patches.Starts[near.Patch];
                    plan[entry + NearSumEntry.Coefficients] = patches.PointsIn(near.Patch);
                    products += Block.Size * patches.PointsIn(near.Patch);
                }
            }
        }

        plan[blocks] = plan.Count;
        coefficientsPerColumn = products > 0 ? patches.Points : 0;

        // Even without coefficients, the kernel's Input needs a buffer.
        int inputs = StagingBuffer.CheckedIndex(Math.Max(1, (long)columns * coefficientsPerColumn));
        int outputs = StagingBuffer.CheckedIndex((long)columns * blocks * Block.Size);
        stagedInput = new(inFloats: false, inputs);
        stagedOutput = new double[outputs];
        entries = StagingBuffer.Upload(plan, memory);
        input = memory.Allocate(inputs);
        output = memory.Allocate(outputs);
    }

    /// <summary>Returns the complete sum of each column at each target, given the parts of its far sum.</summary>
    public double[][] Complete(DeviceBuffer farSums, FarParts parts, double[][] coefficients, SumKernels kernels)
    {
        if (coefficientsPerColumn > 0)
        {
            stagedInput.Interleave(coefficients, kernels.Width, [Range.All], factor: 1);
            stagedInput.WriteTo(input);
        }

        var layout = new NearLayout(blocks, coefficientsPerColumn, parts);
        kernels.NearSum(layout, new(farSums, entries, weights, input, output), products);

        int targets = blocks * Block.Size;
        var sums = new double[coefficients.Length][];
        output.Read(stagedOutput.AsSpan(0, sums.Length * targets));
        for (int column = 0; column < sums.Length; column++)
        {
            sums[column] = stagedOutput.AsSpan(column * targets, targets).ToArray();
        }

        return sums;
    }
}

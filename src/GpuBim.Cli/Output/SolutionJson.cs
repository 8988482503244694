using System.Text.Json;
using GpuBim.Files;

namespace GpuBim.Cli.Output;

/// <summary>The result format of --json. Scripts rely on these names.</summary>
internal static class SolutionJson
{
    private const string Units = "4 pi eps0 = 1; lengths and charges as given";

    /// <summary>Prints one result, or several under "results".</summary>
    public static void Write(IReadOnlyList<TimedSolution> results, bool withSurfaceCharge, TextWriter output) =>
        JsonOutput.WriteObject(output, writer =>
        {
            if (results is [var only])
            {
                WriteMembers(writer, only, withSurfaceCharge);
            }
            else
            {
                writer.WriteObjects("results", results, result => WriteMembers(writer, result, withSurfaceCharge));
            }
        });

    private static void WriteMembers(Utf8JsonWriter writer, TimedSolution result, bool withSurfaceCharge)
    {
        Solution solution = result.Solution;
        writer.WriteNumber("version", JsonOutput.Version);
        writer.WriteString("units", Units);
        writer.WriteString("method", Names.Of(solution.Method));
        writer.WriteString("device", solution.Device);
        writer.WriteBoolean("converged", solution.Converged);
        writer.WriteMatrix("potentialMatrix", solution.PotentialMatrix);
        writer.WriteMatrix("capacitanceMatrix", solution.CapacitanceMatrix);
        writer.WriteDoubles("charges", solution.Charges);
        writer.WriteDoubles("potentials", solution.Potentials);
        writer.WriteDouble("energy", solution.Energy);
        writer.WriteVectors("forces", solution.Forces);
        writer.WriteVectors("torques", solution.Torques);
        WriteErrorEstimate(writer, solution.ErrorEstimate);
        writer.WriteNumber("unknowns", solution.Unknowns);
        writer.WriteNumber("iterations", solution.Iterations);
        writer.WriteDouble("seconds", result.Seconds);
        writer.WriteStartArray("warnings");
        foreach (string warning in solution.Warnings)
        {
            writer.WriteStringValue(Wording.Printable(warning));
        }

        writer.WriteEndArray();
        if (withSurfaceCharge)
        {
            WriteSurfaceCharge(writer, solution.SurfaceCharge);
        }
    }

    private static void WriteErrorEstimate(Utf8JsonWriter writer, ErrorEstimate? estimate)
    {
        writer.WritePropertyName("errorEstimate");
        if (estimate is not ErrorEstimate error)
        {
            writer.WriteNullValue();
            return;
        }

        writer.WriteStartObject();
        writer.WriteDouble("potentialMatrix", error.PotentialMatrix);
        writer.WriteDouble("forces", error.Forces);
        writer.WriteEndObject();
    }

    private static void WriteSurfaceCharge(Utf8JsonWriter writer, IReadOnlyList<SurfacePoint> nodes) =>
        writer.WriteObjects("surfaceCharge", nodes, node =>
        {
            writer.WriteNumber("body", node.Body);
            writer.WriteVector("position", node.Position);
            writer.WriteVector("normal", node.Normal);
            writer.WriteDouble("area", node.Area);
            writer.WriteDouble("density", node.Density);
        });
}

using System.Globalization;
using System.Text;
using GpuBim.Files;

namespace GpuBim;

/// <summary>Writes the surface charge of a solution for ParaView and other readers of VTK files.</summary>
public static class VtkFile
{
    /// <summary>VTK's numbers for the kinds of cell.</summary>
    private const string Triangle = "5", Quad = "9";

    /// <summary>
    /// Writes <see cref="Solution.GetSurfaceTiles"/> as cells with the arrays <c>density</c> and <c>body</c> (an index from 0),
    /// in the scene's units, which the file states. An older file is replaced.
    /// </summary>
    /// <param name="solution">The result of a method that finds the surface charge.</param>
    /// <param name="path">It ends in .vtp (XML PolyData), .vtu (XML UnstructuredGrid) or .vtk (the legacy format).</param>
    /// <exception cref="InvalidInputException">The path has another ending, or the solution has no surface charge.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save(Solution solution, string path)
    {
        ArgumentNullException.ThrowIfNull(solution);
        ArgumentNullException.ThrowIfNull(path);
        Action<TextWriter, TileMesh, string> write = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".vtp" => WritePolyData,
            ".vtu" => WriteGrid,
            ".vtk" => WriteLegacy,
            _ => throw new Place(path).Error("the ending names no VTK format; use .vtp, .vtu or .vtk."),
        };
        var mesh = TileMesh.Of(solution);
        var units = new UnitNames(solution.Scene.LengthUnit);
        string statement =
            $"{units.Of("system")}; points in {units.Of("length")}; density in {units.Of("density")}; capacitances are Maxwell's";
        AtomicFile.Write(path, stream =>
        {
            using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
            write(text, mesh, statement);
        });
    }

    private static void WritePolyData(TextWriter text, TileMesh mesh, string units) =>
        WriteXml(text, mesh, units, "PolyData", "Polys");

    private static void WriteGrid(TextWriter text, TileMesh mesh, string units) =>
        WriteXml(text, mesh, units, "UnstructuredGrid", "Cells");

    private static void WriteXml(TextWriter text, TileMesh mesh, string units, string type, string cells)
    {
        void Array(string attributes, IEnumerable<string> lines) =>
            WriteLines(text, $"<DataArray {attributes} format=\"ascii\">", lines.Append("</DataArray>"));

        // VTK holds a string as the codes of its characters, ended by a zero.
        text.WriteLine($"""
            <?xml version="1.0"?>
            <!-- Surface charge from GpuBim. Units: {units} -->
            <VTKFile type="{type}" version="1.0" byte_order="LittleEndian">
            <{type}>
            <FieldData>
            <Array type="String" Name="units" NumberOfTuples="1" format="ascii">
            {string.Join(' ', Encoding.ASCII.GetBytes(units))} 0
            </Array>
            </FieldData>
            <Piece NumberOfPoints="{mesh.Points.Count}" NumberOf{cells}="{mesh.Cells.Count}">
            <Points>
            """);
        Array("type=\"Float64\" NumberOfComponents=\"3\"", mesh.Points.Select(Coordinates));
        text.WriteLine($"</Points>\n<{cells}>");
        int end = 0;
        Array("type=\"Int32\" Name=\"connectivity\"", mesh.Cells.Select(cell => string.Join(' ', cell.Corners)));
        Array("type=\"Int32\" Name=\"offsets\"", mesh.Cells.Select(cell => Number(end += cell.Corners.Length)));
        if (cells == "Cells")
        {
            Array("type=\"UInt8\" Name=\"types\"", mesh.Cells.Select(cell => cell.Corners.Length == 3 ? Triangle : Quad));
        }

        text.WriteLine($"</{cells}>\n<CellData Scalars=\"density\">");
        Array("type=\"Float64\" Name=\"density\"", mesh.Cells.Select(cell => Number(cell.Density)));
        Array("type=\"Int32\" Name=\"body\"", mesh.Cells.Select(cell => Number(cell.Body)));
        text.WriteLine($"</CellData>\n</Piece>\n</{type}>\n</VTKFile>");
    }

    private static void WriteLegacy(TextWriter text, TileMesh mesh, string units)
    {
        int count = mesh.Cells.Count;
        text.WriteLine($"# vtk DataFile Version 3.0\nSurface charge from GpuBim. Units: {units}\nASCII\nDATASET POLYDATA");
        WriteLines(text, $"POINTS {mesh.Points.Count} double", mesh.Points.Select(Coordinates));
        WriteLines(
            text,
            $"POLYGONS {count} {mesh.Cells.Sum(cell => 1 + cell.Corners.Length)}",
            mesh.Cells.Select(cell => $"{cell.Corners.Length} {string.Join(' ', cell.Corners)}"));
        WriteLines(
            text,
            $"CELL_DATA {count}\nSCALARS density double 1\nLOOKUP_TABLE default",
            mesh.Cells.Select(cell => Number(cell.Density)));

        // A second SCALARS would be skipped by readers that are not told to take them all.
        WriteLines(text, $"FIELD cells 1\nbody 1 {count} int", mesh.Cells.Select(cell => Number(cell.Body)));
    }

    private static void WriteLines(TextWriter text, string heading, IEnumerable<string> lines)
    {
        foreach (string line in lines.Prepend(heading))
        {
            text.WriteLine(line);
        }
    }

    private static string Coordinates(Vector3D point) => $"{Number(point.X)} {Number(point.Y)} {Number(point.Z)}";

    private static string Number(double value) => (value + 0).ToString("r", CultureInfo.InvariantCulture);
}

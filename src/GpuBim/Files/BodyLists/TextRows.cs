namespace GpuBim.Files.BodyLists;

/// <summary>Holds the cells of a CSV file, or of one frame of a dump, as they were written.</summary>
/// <param name="Header">The headings of the columns.</param>
/// <param name="Rows">One row for each body, with a cell for each heading.</param>
internal sealed record TextRows(TextRow Header, IReadOnlyList<TextRow> Rows);

/// <summary>Holds the cells of one row, without quotes or the spaces around them.</summary>
/// <param name="Line">The line on which it starts, from 1.</param>
/// <param name="Cells">Its cells.</param>
internal sealed record TextRow(int Line, string[] Cells);

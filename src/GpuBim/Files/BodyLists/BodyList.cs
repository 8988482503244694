namespace GpuBim.Files.BodyLists;

/// <summary>Holds the bodies that were read from a CSV file or a LAMMPS dump.</summary>
/// <param name="Format">What the file is called in output.</param>
/// <param name="Bodies">The bodies, which may still overlap.</param>
/// <param name="Places">Where each stands in the file.</param>
/// <param name="Unit">The unit of their lengths: the scene's, or else the file's own.</param>
/// <param name="Source">The file, and what the user is told about it.</param>
internal sealed record BodyList(
    string Format, IReadOnlyList<Conductor> Bodies, IReadOnlyList<Place> Places, LengthUnit? Unit, BodySource Source)
{
    /// <summary>Returns the scene of these bodies alone.</summary>
    /// <exception cref="InvalidInputException">Two of them touch or overlap. The message names their lines.</exception>
    public Scene ToScene()
    {
        try
        {
            return new(Bodies) { LengthUnit = Unit, Source = Source };
        }
        catch (InvalidInputException error) when (error.Bodies is (int i, int j))
        {
            throw Places[i].And(Places[j]).Error(error.Message, error);
        }
    }
}

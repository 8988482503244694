using GpuBim.Geometry;

namespace GpuBim.Discretization.Faces;

/// <summary>A rectangle of a face of a body: what a mesh is planned in, before it gets its charts.</summary>
internal sealed record FacePart(int Body, Face Face, Rectangle Range, MeshRule Rule)
{
    /// <summary>
    /// Beside an edge the cut is made at this share of the width. The far part is then just smooth enough to need no grading.
    /// </summary>
    private const double EdgeShare = 0.3;

    /// <summary>The point at (a, b) in [−1, 1]², in the shape's own coordinates and without grading.</summary>
    public Vector3D At(double a, double b) => Face.At(Range.U.At(a), Range.V.At(b));

    /// <summary>The point at x along one parameter and y along the other.</summary>
    public Vector3D At(Parameter along, double x, double y) => along == Parameter.U ? At(x, y) : At(y, x);

    /// <summary>
    /// Whether each end of a parameter lies on an edge or a seam. An apex at which two edges meet counts as one.
    /// </summary>
    public (bool Start, bool End) EdgesOf(Parameter parameter)
    {
        (double start, double end) = TurnsAt(parameter);
        bool atCorner = parameter == Parameter.U && Face.HasApex && Range.U.Start == -1
            && Math.Min(Face.Turns.VStart, Face.Turns.VEnd) > Rule.LeastTurn;
        bool Counts(double turn) => turn > Rule.LeastTurn || turn == Turns.Seam;
        return (atCorner || Counts(start), Counts(end));
    }

    /// <summary>Those of the two sides at the ends of a parameter across which the surface is not smooth.</summary>
    public IEnumerable<Side> Sides(Parameter parameter)
    {
        (double start, double end) = TurnsAt(parameter);
        if (parameter == Parameter.U && Face.HasApex && Range.U.Start == -1)
        {
            start = Math.MaxMagnitude(Face.Turns.VStart, Face.Turns.VEnd);
        }

        Side[] both = [new(t => At(parameter, -1, t), start), new(t => At(parameter, 1, t), end)];
        return both.Where(side => side.Turn != 0);
    }

    /// <summary>At a seam σ is finite, and a quadratic grading is enough.</summary>
    public Grading Grading(Parameter parameter)
    {
        int Power(double turn) => turn == Turns.Seam ? 2 : Rule.Power;
        return EdgesOf(parameter) switch
        {
            (true, _) => new(Power(TurnsAt(parameter).Start), -1),
            (_, true) => new(Power(TurnsAt(parameter).End), 1),
            _ => Faces.Grading.None,
        };
    }

    /// <summary>The longer of the two chords along a parameter.</summary>
    public double Length(Parameter parameter) =>
        Math.Max((At(parameter, 1, 1) - At(parameter, -1, 1)).Length, (At(parameter, 1, -1) - At(parameter, -1, -1)).Length);

    /// <summary>About the angle through which its middle line along a parameter turns.</summary>
    public double Bend(Parameter parameter)
    {
        (Vector3D start, Vector3D middle, Vector3D end) = (At(parameter, -1, 0), At(0, 0), At(parameter, 1, 0));
        return 2 * ((end - middle).Unit() - (middle - start).Unit()).Length;
    }

    /// <summary>The two parts that a cut across a parameter leaves.</summary>
    public FacePart[] Cut(Parameter parameter)
    {
        double at = EdgesOf(parameter) switch
        {
            (true, false) => 2 * EdgeShare - 1,
            (false, true) => 1 - 2 * EdgeShare,
            _ => 0,
        };
        return Array.ConvertAll(Range.Cut(parameter, Range[parameter].At(at)), range => this with { Range = range });
    }

    /// <summary>The parts that a cut across each of some parameters leaves.</summary>
    public IEnumerable<FacePart> Cut(bool acrossU, bool acrossV) =>
        (acrossU ? Cut(Parameter.U) : [this]).SelectMany(part => acrossV ? part.Cut(Parameter.V) : [part]);

    /// <summary>The turns at the ends of a parameter; zero at an end that lies inside the face.</summary>
    private (double Start, double End) TurnsAt(Parameter parameter)
    {
        (double start, double end) =
            parameter == Parameter.U ? (Face.Turns.UStart, Face.Turns.UEnd) : (Face.Turns.VStart, Face.Turns.VEnd);
        return (Range[parameter].Start == -1 ? start : 0, Range[parameter].End == 1 ? end : 0);
    }
}

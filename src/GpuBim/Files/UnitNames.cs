namespace GpuBim.Files;

/// <summary>What files and pictures call the units of a scene.</summary>
/// <param name="Length">The scene's unit of length; null if 4πε₀ = 1.</param>
internal sealed record UnitNames(LengthUnit? Length)
{
    /// <summary>In the order of <see cref="LengthUnit"/>.</summary>
    public static IReadOnlyList<string> Symbols { get; } = ["m", "cm", "mm", "um", "nm"];

    private static readonly string[] Prefixes = ["", "centi", "milli", "micro", "nano"];

    /// <summary>The units of everything that has no scene of the user's.</summary>
    public static UnitNames Reduced { get; } = new(Length: null);

    public bool IsSI => Length is not null;

    /// <summary>The unit of length in metres, or 1.</summary>
    public double Meters => Units.Meters(Length);

    /// <summary>4πε₀.</summary>
    public double Permittivity => IsSI ? Units.Coulomb : 1;

    /// <summary>The unit of length for people to read.</summary>
    public string Symbol => Length is LengthUnit unit ? Symbols[(int)unit].Replace('u', '\u03BC') : "";

    /// <summary>The system in a few words.</summary>
    public string Summary => IsSI ? $"SI, with lengths in {Symbol}" : "4πε₀ = 1";

    /// <summary>The unit of each quantity in ASCII. Where 4πε₀ = 1, Q and L are the user's units of charge and length.</summary>
    public IReadOnlyList<(string Quantity, string Unit)> Named =>
    [
        ("system", Pick("SI", "4 pi eps0 = 1")),
        ("length", Length is LengthUnit unit ? Symbols[(int)unit] : "L"),
        ("charge", Pick("C", "Q")),
        ("potential", Pick("V", "Q/L")),
        ("potentialMatrix", Pick("1/F", "1/L")),
        ("capacitance", Pick("F", "L")),
        ("energy", Pick("J", "Q^2/L")),
        ("force", Pick("N", "Q^2/L^2")),
        ("torque", Pick("N m", "Q^2/L")),
        ("field", Pick("V/m", "Q/L^2")),
        ("dipole", Pick("C m", "Q L")),
        ("polarizability", Pick("C m^2/V", "L^3")),
        ("area", Pick("m^2", "L^2")),
        ("density", Pick("C/m^2", "Q/L^2")),
    ];

    /// <summary>The unit of one of those quantities, in ASCII.</summary>
    public string Of(string quantity) => Named.First(entry => entry.Quantity == quantity).Unit;

    /// <summary>The unit as it follows a number or a title, with a space before it; nothing if 4πε₀ = 1.</summary>
    public string Suffix(string quantity) => IsSI ? " " + Of(quantity).Replace("^2", "²").Replace(' ', '·') : "";

    /// <summary>A title with the unit in brackets, if it is an SI unit.</summary>
    public string Title(string title, string quantity) => IsSI ? $"{title} ({Suffix(quantity)[1..]})" : title;

    /// <summary>Reads a symbol, in which case matters since Mm is not mm, or a name in any case and either spelling.</summary>
    /// <param name="text">What was typed.</param>
    /// <param name="name">What the message calls it.</param>
    /// <exception cref="InvalidInputException">The text is anything else.</exception>
    public static LengthUnit ParseLength(string text, string name)
    {
        string word = text.Trim(), symbol = word.Replace('\u00B5', 'u').Replace('\u03BC', 'u');
        string spelt = word.ToLowerInvariant().TrimEnd('s').Replace("metre", "meter").Replace("micron", "micrometer");
        for (int i = 0; i < Symbols.Count; i++)
        {
            // Only an M at the start can be another prefix; Nm is the newton metre.
            bool isSymbol = symbol == Symbols[i] || (symbol is "CM" or "Cm" or "UM" or "Um" or "NM" && IsButForCase(symbol, i));
            if (isSymbol || spelt == Prefixes[i] + "meter")
            {
                return (LengthUnit)i;
            }
        }

        string cure = Enumerable.Range(0, Symbols.Count).Any(i => IsButForCase(symbol, i))
            ? $"but case matters in a unit (Mm is a megametre); write \"{symbol.ToLowerInvariant()}\" if you mean that."
            : $"which is unknown; use {Wording.OneOf(Symbols)}.";
        throw new InvalidInputException($"{name} is {Wording.Quote(word)}, {cure}");
    }

    private static bool IsButForCase(string symbol, int unit) => symbol.Equals(Symbols[unit], StringComparison.OrdinalIgnoreCase);

    private string Pick(string si, string reduced) => IsSI ? si : reduced;
}

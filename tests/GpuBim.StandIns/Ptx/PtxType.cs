using System.Globalization;

namespace GpuBim.StandIns.Ptx;

/// <summary>A type of PTX: signed (s), unsigned (u), plain bits (b), floating point (f) or a predicate (p).</summary>
internal readonly record struct PtxType(char Kind, int Bits)
{
    public static PtxType Predicate => new('p', 32);

    public static PtxType U32 => new('u', 32);

    public static PtxType U64 => new('u', 64);

    public static PtxType Single => new('f', 32);

    public static PtxType Double => new('f', 64);

    public int Bytes => Bits / 8;

    public bool IsReal => Kind == 'f';

    /// <summary>The unsigned integer of the same size.</summary>
    public PtxType Unsigned => new('u', Bits);

    /// <summary>The name of the type in C.</summary>
    public string InC => Kind switch
    {
        'f' => Bits == 32 ? "float" : "double",
        's' => $"int{Bits}_t",
        _ => $"uint{Bits}_t",
    };

    public static PtxType Named(string name) =>
        TryNamed(name) ?? throw new NotSupportedException($"The type {name} is new; add it to PtxType.");

    public static PtxType? TryNamed(string name) => name switch
    {
        "pred" => Predicate,
        "f32" => Single,
        "f64" => Double,
        ['s' or 'u' or 'b', .. "8" or "16" or "32" or "64"] => new(name[0], int.Parse(name[1..], CultureInfo.InvariantCulture)),
        _ => null,
    };

    /// <summary>Returns the type of a register, by the prefixes that ILGPU gives them.</summary>
    public static PtxType OfRegister(string register) => register.TrimEnd("0123456789".ToCharArray()) switch
    {
        "%p" => Predicate,
        "%rs" => new('u', 16),
        "%r" => U32,
        "%rd" => U64,
        "%f" => Single,
        "%fd" => Double,
        _ => throw new NotSupportedException($"The register {register} is new; add it to PtxType."),
    };

    /// <summary>Returns C that takes the bits of a value of another type as this type.</summary>
    public string From(PtxType other, string value) =>
        IsReal == other.IsReal ? $"(({InC})({value}))" : $"REINTERPRET({InC}, {other.InC}, {value})";
}

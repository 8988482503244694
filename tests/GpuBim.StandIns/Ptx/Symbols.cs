namespace GpuBim.StandIns.Ptx;

/// <summary>The registers, labels and variables of a kernel, and the C that stands for each.</summary>
internal sealed class Symbols
{
    /// <summary>Dynamic shared memory follows the static kind, at a multiple of the widest access.</summary>
    private const int SharedAlignment = 16;

    private readonly SortedSet<string> registers = new(StringComparer.Ordinal);
    private readonly Dictionary<string, string> labels = [], addresses = [];
    private int sharedBytes;

    public int ParameterBytes { get; private set; }

    public int SharedBytes => Aligned(sharedBytes, SharedAlignment);

    public int LocalBytes { get; private set; }

    public IEnumerable<string> RegisterDeclarations =>
        registers.Select(register => $"{PtxType.OfRegister(register).InC} {register[1..]} = 0;");

    public void DeclareParameter(string name, int bytes, int alignment) =>
        ParameterBytes = Place(name, "thread->parameters", Aligned(ParameterBytes, alignment)) + bytes;

    public void DeclareShared(string name, int bytes, int alignment) =>
        sharedBytes = Place(name, "START_OF(SHARED_REGION)", Aligned(sharedBytes, alignment)) + bytes;

    public void DeclareLocal(string name, int bytes, int alignment) =>
        LocalBytes = Place(name, "START_OF(LOCAL_REGION)", Aligned(LocalBytes, alignment)) + bytes;

    public void DeclareDynamicShared(string name) => addresses[name] = "(START_OF(SHARED_REGION) + DYNAMIC_SHARED)";

    public string Label(string name)
    {
        labels.TryAdd(name, $"label{labels.Count}");
        return labels[name];
    }

    /// <summary>Returns the value of an operand as a type.</summary>
    public string Read(string operand, PtxType type) => operand switch
    {
        ['!', .. string predicate] => $"!{Read(predicate, type)}",
        "%laneid" => "thread->laneid",
        "WARP_SZ" => "WARP_SIZE",
        ['%', .. string special and [.. "tid" or "ntid" or "ctaid" or "nctaid", '.', 'x' or 'y' or 'z']] => $"thread->{special}",
        ['%', ..] => type.From(PtxType.OfRegister(operand), Register(operand)),
        ['0', 'd' or 'D', .. string bits] => type.From(PtxType.U64, $"0x{bits}ull"),
        ['0', 'f' or 'F', .. string bits] => type.From(PtxType.U32, $"0x{bits}u"),
        ['-' or (>= '0' and <= '9'), ..] => $"(({type.InC}){operand}ull)",
        _ => Variable(operand),
    };

    /// <summary>Returns the statement that stores a value of a type in a register.</summary>
    public string Write(string register, PtxType type, string value) =>
        $"{Register(register)} = {PtxType.OfRegister(register).From(type, $"({type.InC})({value})")};";

    /// <summary>Returns the address in an operand such as [%rd1+8].</summary>
    public string Address(string operand) =>
        string.Join(" + ", operand.Trim('[', ']').Split('+').Select(term => Read(term, PtxType.U64)));

    private static int Aligned(int offset, int alignment) => (offset + alignment - 1) / alignment * alignment;

    private int Place(string name, string start, int offset)
    {
        addresses[name] = $"({start} + {offset})";
        return offset;
    }

    private string Register(string name)
    {
        registers.Add(name);
        return name[1..];
    }

    private string Variable(string name) =>
        addresses.GetValueOrDefault(name) ?? throw new NotSupportedException($"The operand {name} is new; add it to Symbols.");
}

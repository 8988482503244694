namespace GpuBim.StandIns.Ptx;

/// <summary>The registers and variables of a kernel, and the C that stands for each.</summary>
internal sealed class Symbols
{
    /// <summary>Dynamic shared memory follows the static kind, at a multiple of the widest access.</summary>
    private const int SharedAlignment = 16;

    private readonly SortedSet<string> registers = new(StringComparer.Ordinal);
    private readonly Dictionary<string, string> addresses = [];
    private int sharedBytes;

    public int ParameterBytes { get; private set; }

    public int SharedBytes => Aligned(sharedBytes, SharedAlignment);

    public int LocalBytes { get; private set; }

    /// <summary>In lockstep, the lane that an instruction is being translated for; null while it is done once for all.</summary>
    public int? Lane { get; set; }

    /// <summary>In lockstep, the registers whose lanes may differ. The others also have one value for all.</summary>
    public HashSet<string> Varying { get; set; } = [];

    public static string VectorOf(string register) => $"{register[1..]}_lanes";

    /// <summary>Returns C that copies a register to all its lanes. The compiler drops the copies that nothing reads.</summary>
    public static string Spread(string register, int lanes) => PtxType.OfRegister(register) is { IsReal: true } type
        ? $" {VectorOf(register)} = SPREAD({type.InC}, {register[1..]});"
        : $" {string.Join(" = ", Enumerable.Range(0, lanes).Select(lane => LaneOf(register, lane)))} = {register[1..]};";

    /// <summary>Declares each register, and so many lanes of it: a vector of real numbers, or separate integers.</summary>
    public IEnumerable<string> Declarations(int lanes)
    {
        foreach (string register in registers)
        {
            PtxType type = PtxType.OfRegister(register);
            IEnumerable<string> copies = Enumerable.Range(0, type.IsReal ? 0 : lanes).Select(lane => LaneOf(register, lane));
            string vector = type.IsReal && lanes > 0 ? $" {type.InC}_lanes {VectorOf(register)} = {{ 0 }};" : "";
            yield return $"{type.InC} {string.Join(", ", copies.Prepend(register[1..]).Select(name => $"{name} = 0"))};{vector}";
        }
    }

    /// <summary>Returns a real operand as a vector.</summary>
    public string Vector(string operand, PtxType type) =>
        Varying.Contains(operand) ? VectorOf(operand) : $"SPREAD({type.InC}, {Read(operand, type)})";

    public void DeclareParameter(string name, int bytes, int alignment) =>
        ParameterBytes = Place(name, "thread->parameters", Aligned(ParameterBytes, alignment)) + bytes;

    public void DeclareShared(string name, int bytes, int alignment) =>
        sharedBytes = Place(name, "START_OF(SHARED_REGION)", Aligned(sharedBytes, alignment)) + bytes;

    public void DeclareLocal(string name, int bytes, int alignment) =>
        LocalBytes = Place(name, "START_OF(LOCAL_REGION)", Aligned(LocalBytes, alignment)) + bytes;

    public void DeclareDynamicShared(string name) => addresses[name] = "(START_OF(SHARED_REGION) + DYNAMIC_SHARED)";

    /// <summary>Returns the value of an operand as a type.</summary>
    public string Read(string operand, PtxType type) => operand switch
    {
        ['!', .. string predicate] => $"!{Read(predicate, type)}",
        "%laneid" or "%tid.x" => $"(thread->{operand[1..]} + {Lane ?? 0})",
        "WARP_SZ" => "WARP_SIZE",
        ['%', .. string special and [.. "tid" or "ntid" or "ctaid" or "nctaid", '.', 'x' or 'y' or 'z']] => $"thread->{special}",
        ['%', ..] => type.From(PtxType.OfRegister(operand), Register(operand, Varying.Contains(operand) ? Lane : null)),
        ['0', 'd' or 'D', .. string bits] => type.From(PtxType.U64, $"0x{bits}ull"),
        ['0', 'f' or 'F', .. string bits] => type.From(PtxType.U32, $"0x{bits}u"),
        ['-' or (>= '0' and <= '9'), ..] => $"(({type.InC}){operand}ull)",
        _ => Variable(operand),
    };

    /// <summary>Returns the statement that stores a value of a type in a register.</summary>
    public string Write(string register, PtxType type, string value) =>
        $"{Register(register, Lane)} = {PtxType.OfRegister(register).From(type, $"({type.InC})({value})")};";

    /// <summary>Returns the address in an operand such as [%rd1+8].</summary>
    public string Address(string operand) =>
        string.Join(" + ", operand.Trim('[', ']').Split('+').Select(term => Read(term, PtxType.U64)));

    private static string LaneOf(string register, int lane) =>
        PtxType.OfRegister(register).IsReal ? $"{VectorOf(register)}[{lane}]" : $"{register[1..]}_{lane}";

    private static int Aligned(int offset, int alignment) => (offset + alignment - 1) / alignment * alignment;

    private int Place(string name, string start, int offset)
    {
        addresses[name] = $"({start} + {offset})";
        return offset;
    }

    private string Register(string name, int? lane)
    {
        registers.Add(name);
        return lane is int index ? LaneOf(name, index) : name[1..];
    }

    private string Variable(string name) =>
        addresses.GetValueOrDefault(name) ?? throw new NotSupportedException($"The operand {name} is new; add it to Symbols.");
}

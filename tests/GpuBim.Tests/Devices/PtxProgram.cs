using System.Globalization;
using System.Linq.Expressions;
using System.Runtime.InteropServices;
using static System.Linq.Expressions.Expression;

namespace GpuBim.Tests.Devices;

/// <summary>
/// Turns a kernel's PTX, instruction by instruction, into a function that runs one thread on the host. It knows only the
/// instructions that the kernels use, and fails on any other.
/// </summary>
internal sealed class PtxProgram
{
    private readonly ParameterExpression arguments = Parameter(typeof(long[])), thread = Parameter(typeof(int));
    private readonly Dictionary<string, ParameterExpression> registers = [];
    private readonly Dictionary<string, LabelTarget> labels = [];
    private readonly List<string> parameters = [];
    private readonly LabelTarget exit = Label();

    /// <summary>The function takes the address of each of the kernel's parameters, and the index of the thread.</summary>
    public static Action<long[], int> Translate(string ptx)
    {
        var program = new PtxProgram();
        static string[] Words(string line) => line.Split([' ', '\t', ',', ';', '\r'], StringSplitOptions.RemoveEmptyEntries);
        Expression[] body = [.. ptx.Split('\n').Select(line => program.Line(Words(line)))];
        return Lambda<Action<long[], int>>(
            Block(program.registers.Values, [.. body, Label(program.exit)]), program.arguments, program.thread).Compile();
    }

    private static unsafe T Read<T>(long address)
        where T : unmanaged => *(T*)address;

    private static unsafe void Write<T>(long address, T value)
        where T : unmanaged => *(T*)address = value;

    private static MethodCallExpression Apply(Delegate function, params Expression[] operands) => Call(function.Method, operands);

    private Expression Line(string[] words)
    {
        switch (words)
        {
            case [".param", .., string name]:
                parameters.Add(name.Split('[')[0]);
                return Empty();
            case [] or [['/' or '.' or '{' or '}' or ')', ..], ..]:
                return Empty();
            case [[.. string label, ':']]:
                return Label(Target(label));
            case [['@', '!', .. string predicate], .. string[] rest]:
                return IfThen(Not(Operand(predicate)), Line(rest));
            case [['@', .. string predicate], .. string[] rest]:
                return IfThen(Operand(predicate), Line(rest));
            case ["bra" or "bra.uni", string label]:
                return Goto(Target(label));
            case ["ret"]:
                return Goto(exit);
            case ["st.f64", string address, string value]:
                return Apply(Write<double>, Operand(address), Operand(value));
            case ["st.f32", string address, string value]:
                return Apply(Write<float>, Operand(address), Operand(value));
            default:
                Expression result = Operand(words[1]);
                return Assign(result, Convert(Evaluate(words[0], [.. words.Skip(2).Select(Operand)]), result.Type));
        }
    }

    private static Expression Evaluate(string instruction, Expression[] x) => instruction switch
    {
        "mov.b32" or "mov.b64" or "mov.f64" or "mov.pred" or "cvt.rzi.s32.f64" or "cvt.rn.f64.s32" => x[0],
        "mov.f32" or "cvt.f64.f32" => x[0],
        "ld.f32" => Apply(Read<float>, x[0]),
        "ld.f64" or "ld.param.f64" => Apply(Read<double>, x[0]),
        "ld.param.b8" => Apply(Read<byte>, x[0]),
        "ld.param.b32" or "ld.b32" => Apply(Read<int>, x[0]),
        "ld.param.b64" => Apply(Read<long>, x[0]),
        "add.s32" or "add.u64" or "add.f64" or "add.f32" => Add(x[0], x[1]),
        "sub.s32" or "sub.f64" or "sub.f32" => Subtract(x[0], x[1]),
        "mul.lo.s32" or "mul.f64" or "mul.f32" => Multiply(x[0], x[1]),
        "mul.wide.u32" => Multiply(Convert(Convert(x[0], typeof(uint)), typeof(long)), Convert(x[1], typeof(long))),
        "mad.lo.s32" => Add(Multiply(x[0], x[1]), x[2]),
        "div.s32" or "div.rn.f64" => Divide(x[0], x[1]),
        "rem.s32" => Modulo(x[0], x[1]),
        "shl.b32" => LeftShift(x[0], x[1]),
        "shr.s32" => RightShift(x[0], x[1]),
        "rcp.rn.f64" => Divide(Constant(1.0), x[0]),
        "rsqrt.approx.f64" => Divide(Constant(1.0), Apply(Math.Sqrt, x[0])),
        "rsqrt.approx.f32" or "rsqrt.approx.ftz.f32" => Divide(Constant(1f), Apply(MathF.Sqrt, x[0])),
        "setp.ne.s32" => NotEqual(x[0], x[1]),
        "setp.gt.s32" => GreaterThan(x[0], x[1]),
        "selp.b32" or "selp.b64" => Condition(x[2], x[0], x[1]),
        "setp.eq.s32" => Equal(x[0], x[1]),
        "setp.lt.s32" => LessThan(x[0], x[1]),
        "setp.le.s32" => LessThanOrEqual(x[0], x[1]),
        "setp.ge.s32" => GreaterThanOrEqual(x[0], x[1]),
        _ => throw new NotSupportedException($"The instruction {instruction} is new to the kernels; add it here."),
    };

    private LabelTarget Target(string name) => CollectionsMarshal.GetValueRefOrAddDefault(labels, name, out _) ??= Label(name);

    private Expression Operand(string word) => word switch
    {
        "%tid.x" => thread,
        "%ctaid.x" or "%ntid.x" => Constant(0),
        ['%', .. string name] => CollectionsMarshal.GetValueRefOrAddDefault(registers, word, out _) ??= Variable(name switch
        {
            ['f', 'd', ..] => typeof(double),
            ['f', ..] => typeof(float),
            ['r', 'd', ..] => typeof(long),
            ['p', ..] => typeof(bool),
            _ => typeof(int),
        }),
        ['[', .. string address, ']'] => address.Split('+').Select(Term).Aggregate(Add),
        ['0', 'd', .. string bits] =>
            Constant(BitConverter.UInt64BitsToDouble(ulong.Parse(bits, NumberStyles.HexNumber, CultureInfo.InvariantCulture))),
        ['0', 'f', .. string bits] =>
            Constant(BitConverter.UInt32BitsToSingle(uint.Parse(bits, NumberStyles.HexNumber, CultureInfo.InvariantCulture))),
        _ => Constant(int.Parse(word, CultureInfo.InvariantCulture)),
    };

    private Expression Term(string word) =>
        parameters.Contains(word)
            ? ArrayIndex(arguments, Constant(parameters.IndexOf(word)))
            : Convert(Operand(word), typeof(long));
}

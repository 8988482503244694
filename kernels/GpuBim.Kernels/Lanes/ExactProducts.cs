using System.Reflection;
using ILGPU;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.IR;
using ILGPU.IR.Intrinsics;

namespace GpuBim.Kernels.Lanes;

/// <summary>
/// Gives a product of floats with its rounding error, which needs two instructions that ILGPU does not emit: a fused
/// multiply-add, and a multiplication that no compiler may fuse with the next sum. Inline assembly would pass its results through
/// local memory, so they are added to ILGPU as intrinsics. Everywhere but in PTX they go through a double, which is right but
/// gains nothing.
/// </summary>
internal static class ExactProducts
{
    /// <summary>Returns a b, rounded once.</summary>
    [IntrinsicImplementation]
    public static float Product(float a, float b) => ProductInDoubles(a, b);

    /// <summary>Returns a b + c, rounded once.</summary>
    [IntrinsicImplementation]
    public static float Fused(float a, float b, float c) => FusedInDoubles(a, b, c);

    /// <summary>Makes a context in which kernels that use these can be compiled.</summary>
    public static Context CreateContext()
    {
        Context.Builder builder = Context.Create();
        IntrinsicImplementationManager intrinsics = builder.GetIntrinsicManager();
        void Register(Delegate method, PTXIntrinsic.Handler inPtx, Delegate inOpenCl)
        {
            MethodInfo intrinsic = method.Method;
            intrinsics.RegisterMethod(intrinsic, new PTXIntrinsic(inPtx.Method, IntrinsicImplementationMode.GenerateCode));
            intrinsics.RegisterMethod(intrinsic, new CLIntrinsic(inOpenCl.Method, IntrinsicImplementationMode.Redirect));
        }

        Register(Product, EmitProduct, ProductInDoubles);
        Register(Fused, EmitFused, FusedInDoubles);
        return builder.ToContext();
    }

    private static float ProductInDoubles(float a, float b) => (float)((double)a * b);

    private static float FusedInDoubles(float a, float b, float c) => (float)((double)a * b + c);

    private static void EmitProduct(PTXBackend backend, PTXCodeGenerator generator, Value call) =>
        Emit("mul.rn.f32", generator, call);

    private static void EmitFused(PTXBackend backend, PTXCodeGenerator generator, Value call) =>
        Emit("fma.rn.f32", generator, call);

    private static void Emit(string instruction, PTXCodeGenerator generator, Value call)
    {
        var arguments = call.Nodes.ToArray().Select(argument => generator.LoadPrimitive(argument)).ToList();
        var result = generator.AllocateHardware(call);
        using PTXCodeGenerator.CommandEmitter command = generator.BeginCommand(instruction);
        command.AppendArgument(result);
        foreach (var argument in arguments)
        {
            command.AppendArgument(argument);
        }
    }
}

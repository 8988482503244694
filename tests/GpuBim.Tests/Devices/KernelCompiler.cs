using System.Reflection;
using GpuBim.Kernels.Lanes;
using GpuBim.Kernels.Launching;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using EntryPoint = GpuBim.Kernels.Launching.EntryPoint;

namespace GpuBim.Tests.Devices;

/// <summary>Compiles the kernels for GPUs on a machine that need not have one.</summary>
internal static class KernelCompiler
{
    /// <summary>
    /// Every kernel that there is, in every instantiation, found by reflection so that a new one cannot be forgotten.
    /// </summary>
    public static IEnumerable<Type> Kernels => Implementations(typeof(IKernel));

    public static string Ptx(Type kernel)
    {
        using Context context = ExactProducts.CreateContext();
        using var backend = new PTXBackend(context, CudaArchitecture.SM_89, CudaInstructionSet.ISA_85, nvvmAPI: null!);
        return ((PTXCompiledKernel)Compile(backend, kernel)).PTXAssembly;
    }

    private static CompiledKernel Compile(Backend backend, Type kernel)
    {
        MethodInfo choose = typeof(EntryPoint).GetMethod(nameof(EntryPoint.For))!.MakeGenericMethod(kernel);
        MethodInfo entry = ((Delegate)choose.Invoke(null, null)!).Method;
        return backend.Compile(EntryPointDescription.FromImplicitlyGroupedKernel(entry), KernelSpecialization.Empty);
    }

    private static IEnumerable<Type> Implementations(Type contract) =>
        typeof(IKernel).Assembly.GetTypes()
            .Where(type => type.IsValueType && type.GetInterfaces().Contains(contract))
            .SelectMany(Instantiations);

    private static IEnumerable<Type> Instantiations(Type kernel)
    {
        IEnumerable<Type[]> choices = [[]];
        foreach (Type parameter in kernel.GetGenericArguments())
        {
            Type contract = parameter.GetGenericParameterConstraints().Single(constraint => constraint.IsInterface);
            choices = [.. choices.SelectMany(_ => Implementations(contract), (chosen, next) => (Type[])[.. chosen, next])];
        }

        return choices.Select(arguments => arguments.Length == 0 ? kernel : kernel.MakeGenericType(arguments));
    }
}

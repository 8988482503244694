using GpuBim.StandIns;
using GpuBim.StandIns.Ptx;

// The CUDA stand-in runs this as its compiler. It reads PTX, and prints the path of a library that runs it on the host.
try
{
    Console.Write(NativeBuild.Kernel(PtxProgram.Translate(Console.In.ReadToEnd())));
    return 0;
}
catch (Exception error) when (error is NotSupportedException or InvalidOperationException)
{
    Console.Error.Write(error.Message);
    return 1;
}

global using System.Runtime.CompilerServices;
global using GpuBim.Kernels.Lanes;
global using GpuBim.Kernels.Launching;
global using static System.Runtime.CompilerServices.MethodImplOptions;

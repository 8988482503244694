global using GpuBim.Benchmarks.Measuring;
global using GpuBim.Benchmarks.Peers;
global using static GpuBim.Benchmarks.Measuring.Markdown;

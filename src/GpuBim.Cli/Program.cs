using System.Runtime.InteropServices;
using System.Text;
using GpuBim.Cli;
using GpuBim.Cli.Fronts;

if (args is [Worker.Argument])
{
    return Worker.Serve();
}

using var interruption = new CancellationTokenSource();
using var registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
{
    // A second Ctrl-C is left to end the process, in case the first finds it somewhere that cannot be cancelled.
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
});

// Tables hold Greek letters and users' names, which the legacy code pages of Windows would garble.
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return Tool.Run(args, new Terminal(Console.Out, Console.Error, Console.IsErrorRedirected ? 0 : Columns(), interruption.Token));

static int Columns()
{
    const int Usual = 80;
    try
    {
        return Console.WindowWidth is > 0 and int width ? width : Usual;
    }
    catch (IOException)
    {
        return Usual;
    }
}

using System.Collections.Concurrent;
using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using GpuBim.Cli.Commands;
using GpuBim.Devices;
using GpuBim.Plots;
using GpuBim.Tables;

namespace GpuBim.Cli.Fronts;

/// <summary>
/// The process behind the Python package, which answers one request at a time and stays warm between them. It is a process of
/// its own because GPUs need .NET's compiler at run time, and because Python can then fork, and survive a driver that crashes.
/// </summary>
internal sealed class Worker(Channel channel, CancellationToken cancellation)
{
    /// <summary>The one argument that starts the tool as a worker.</summary>
    public const string Argument = "--python-worker";

    /// <summary>The width of the progress line.</summary>
    private const int Columns = 80;

    /// <summary>Fewer poses than this are not worth a second thread.</summary>
    private const int PosesPerStep = 512;

    /// <summary>A heap larger than this is given back after a request, since the worker may then be idle for hours.</summary>
    private const long MaxIdleBytes = 1L << 30;

    /// <summary>How long a request that cannot be cancelled may outlive Python.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly OpenDevices devices = new();
    private readonly List<ArrayTable> tables = [];
    private Solution? lastSolution;

    /// <summary>Answers requests until Python closes the pipe, which also cancels the one that is running.</summary>
    public static int Serve()
    {
        var channel = new Channel(Console.OpenStandardInput(), Console.OpenStandardOutput());
        var requests = new BlockingCollection<Message>();
        var hangUp = new CancellationTokenSource();
        new Thread(Listen) { IsBackground = true }.Start();

        var worker = new Worker(channel, hangUp.Token);
        foreach (Message request in requests.GetConsumingEnumerable())
        {
            worker.Answer(request);
        }

        worker.devices.Close();
        return (int)ExitCode.Success;

        void Listen()
        {
            while (channel.Receive() is Message request)
            {
                requests.Add(request);
            }

            requests.CompleteAdding();
            hangUp.Cancel();
            Thread.Sleep(Grace);
            Environment.Exit((int)ExitCode.Interrupted);
        }
    }

    private static string? Text(JsonElement head, string key) =>
        head.TryGetProperty(key, out JsonElement value) ? value.GetString() : null;

    private static int Number(JsonElement head, string key) => head.GetProperty(key).GetInt32();

    private static (ExitCode, byte[]) ReadTable(string path, TextWriter output)
    {
        PairTable table = PairTable.Load(path);
        return (new ArrayTable(table).Describe(output), Encoding.UTF8.GetBytes(TableFile.Format(table)));
    }

    private void Answer(Message request)
    {
        byte[] body = [];
        Reply reply = Reply.Of(output =>
        {
            (ExitCode code, body) = Text(request.Head, "folder") is string folder
                ? In(folder, () => Do(request, output))
                : Do(request, output);
            return code;
        });
        channel.Send(reply, body);
        if (GC.GetGCMemoryInfo().TotalCommittedBytes > MaxIdleBytes)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    /// <summary>Works in Python's current folder, and then leaves it, since Windows cannot delete one that is in use.</summary>
    private static T In<T>(string folder, Func<T> work)
    {
        Environment.CurrentDirectory = folder;
        try
        {
            return work();
        }
        finally
        {
            Environment.CurrentDirectory = AppContext.BaseDirectory;
        }
    }

    private (ExitCode Code, byte[] Body) Do(Message request, TextWriter output) => Text(request.Head, "do") switch
    {
        "run" => (Run(request, output), []),
        "draw" => (ExitCode.Success, DrawLastSolution()),
        "read table" => ReadTable(Text(request.Head, "path")!, output),
        "keep table" => (KeepTable(request.Body), []),
        "evaluate" => (ExitCode.Success, Evaluate(request)),
        var other => throw new InvalidOperationException($"there is no request {other}."),
    };

    /// <summary>Runs a command of the tool. The body of the request, if it has one, stands in for the command's file.</summary>
    private ExitCode Run(Message request, TextWriter output)
    {
        string? name = Text(request.Head, "command");
        RootCommand root = Tool.CreateRoot();
        var command = (ToolCommand)root.Subcommands.Single(each => each.Name == name);
        var call = new Call(command, Text(request.Head, "options"))
        {
            Path = Text(request.Head, "path"),
            Text = request.Body.Length > 0 ? Encoding.UTF8.GetString(request.Body) : null,
        };

        using var screen = new ProgressScreen(channel);
        lastSolution = null;
        ExitCode code = call.Run(new Terminal(output, screen, Columns, cancellation) { Devices = devices, Tell = channel.Send });
        lastSolution = (command as SceneCommand)?.Result;
        return code;
    }

    /// <summary>A closed form or a table has no surface charge to show, so its scene is solved for one.</summary>
    private byte[] DrawLastSolution()
    {
        Solution solution = lastSolution!;
        if (solution.SurfaceCharge.Count == 0)
        {
            using Device cpu = Device.Open("cpu");
            var options = new SolverOptions { Device = cpu, NeedsSurfaceCharge = true, Matrices = false };
            solution = Electrostatics.Solve(solution.Scene, Method.Auto, options, progress: null, cancellation);
        }

        return ScenePlot.Png(solution);
    }

    /// <summary>Tables are numbered from 0, in the order in which they come.</summary>
    private ExitCode KeepTable(byte[] text)
    {
        tables.Add(new(TableFile.Parse(Encoding.UTF8.GetString(text), path: null)));
        return ExitCode.Success;
    }

    private byte[] Evaluate(Message request)
    {
        const int PoseBytes = ArrayTable.PoseLength * sizeof(double);
        const int InteractionBytes = ArrayTable.InteractionLength * sizeof(double);
        ArrayTable table = tables[Number(request.Head, "table")];
        int count = request.Body.Length / PoseBytes;
        byte[] interactions = new byte[count * InteractionBytes];
        var workers = new Workers(Environment.ProcessorCount);
        workers.For((count + PosesPerStep - 1) / PosesPerStep, Step, cancellation);
        return interactions;

        void Step(int step)
        {
            for (int i = step * PosesPerStep; i < Math.Min(count, (step + 1) * PosesPerStep); i++)
            {
                Span<double> pose = MemoryMarshal.Cast<byte, double>(request.Body.AsSpan(i * PoseBytes, PoseBytes));
                Span<byte> interaction = interactions.AsSpan(i * InteractionBytes, InteractionBytes);
                if (!table.TryEvaluate(pose, MemoryMarshal.Cast<byte, double>(interaction)))
                {
                    long index = request.Head.GetProperty("first").GetInt64() + i;
                    throw new InvalidInputException($"in pose {index}, counted from 0, {table.Fault(pose)}; correct or omit it.");
                }
            }
        }
    }

    /// <summary>Passes the progress line on to Python, which shows it or not.</summary>
    private sealed class ProgressScreen(Channel channel) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => Write(value.ToString());

        public override void Write(string? value) => channel.Send("progress", value ?? "");
    }
}

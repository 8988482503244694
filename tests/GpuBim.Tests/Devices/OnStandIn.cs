using System.Globalization;
using System.Reflection;
using GpuBim.StandIns;
using GpuBim.Tests.Campaigns;
using GpuBim.Tests.Cli;

namespace GpuBim.Tests.Devices;

/// <summary>Runs the tool, or a part of a test, in a child process whose driver is a stand-in.</summary>
internal static class OnStandIn
{
    /// <summary>Runs the tool. The command is split at its spaces; the paths that follow it are not.</summary>
    public static ToolRun RunTool(this StandIn driver, string command, params string[] paths)
    {
        using var tool = new ToolProcess(driver.Start(ToolProcess.Assembly, [.. ToolRun.Words(command), .. paths]));
        ToolRun run = tool.Finish();
        Assert.Empty(driver.ReadLedger().Violations);
        return run;
    }

    /// <summary>Runs a static lambda, which must pass and must not misuse the driver, and returns what it printed.</summary>
    public static string Run(this StandIn driver, Action test)
    {
        string output = driver.RunAllowingMisuse(test);
        Assert.Empty(driver.ReadLedger().Violations);
        return output;
    }

    public static string RunAllowingMisuse(this StandIn driver, Action test)
    {
        using var child = new ToolProcess(driver.Start(typeof(OnStandIn).Assembly.Location, [$"{test.Method.MetadataToken}"]));
        return child.Finish().Succeeded().Output;
    }

    /// <summary>The child starts here, with the token of the method to run.</summary>
    private static int Main(string[] arguments)
    {
        MethodBase test = typeof(OnStandIn).Module.ResolveMethod(int.Parse(arguments[0], CultureInfo.InvariantCulture))!;
        try
        {
            test.Invoke(test.IsStatic ? null : Activator.CreateInstance(test.DeclaringType!), null);
            return 0;
        }
        catch (TargetInvocationException failure)
        {
            Console.Error.WriteLine(failure.InnerException);
            return 1;
        }
    }
}

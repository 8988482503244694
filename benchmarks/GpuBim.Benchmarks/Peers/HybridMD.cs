namespace GpuBim.Benchmarks.Peers;

/// <summary>Runs a driver of HybridMD, which solves for spheres by multipoles of degree 6.</summary>
internal static class HybridMD
{
    /// <summary>The energy of a scene of charged spheres, with their own energies and 4πε0 = 1, and the CPU time.</summary>
    public static (double Energy, double Seconds) Solve(Scene spheres)
    {
        IEnumerable<string> lines = spheres.Bodies
            .Select(body => $"{Peer.Line(body.Center)} {body.Shape.OuterRadius} {body.Charge}")
            .Prepend($"{spheres.Bodies.Count}");
        double[] answer = Peer.HybridMD.Ask(lines, count: 2);
        return (Energy: answer[1], Seconds: answer[0]);
    }
}

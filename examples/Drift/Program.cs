// A cloud of charged rods in a viscous liquid. They repel each other, and an applied field carries them along and turns them.
// Usage: Drift [steps]. It writes drift.pvd, which ParaView plays.
using System.Globalization;
using GpuBim;

const int Side = 6;
const double Spacing = 3;

// No rod moves further in one step than this share of its half-length, and none turns by more radians.
const double MaxMove = 0.05;

// The speed of a rod with κ = 2 per unit of force, along and across its axis, and its rate of turning per unit of torque. They
// are Oberbeck's and Jeffery's for a lone spheroid, in units of the viscosity and the half-length.
const double MobilityAlong = 0.0881, MobilityAcross = 0.0769, MobilityOfTurning = 0.106;

int steps = args is [string text] && int.TryParse(text, CultureInfo.InvariantCulture, out int given) ? given : 100;
var random = new Random(1);
var shape = new Spheroid(a: 1, kappa: 2);
var field = new Vector3D(0, 0, 6);
Conductor[] rods = [.. Enumerable.Range(0, Side * Side * Side).Select(Start)];

var series = new VtkSeries("drift.pvd");
Solution? last = null;
double time = 0;
Console.WriteLine("step     time  width  mean cos² of the tilt");
for (int step = 0; step <= steps; step++)
{
    // Each solve starts from the one before.
    last = Electrostatics.Solve(new Scene(rods) { Field = field }, options: new() { Tolerance = 1e-3, StartFrom = last });
    if (!last.Converged)
    {
        Console.Error.WriteLine(string.Join('\n', last.Warnings));
        return 3;
    }

    series.Add(last, time);
    Console.WriteLine($"{step,4}  {time,7:F3}  {Width(),5:F2}  {rods.Average(rod => Math.Pow(rod.Orientation.Z.Z, 2)),21:F3}");

    Vector3D[] velocities = [.. rods.Zip(last.Forces, Velocity)];
    Vector3D[] spins = [.. last.Torques.Select(torque => MobilityOfTurning * torque)];
    double duration = MaxMove / velocities.Concat(spins).Max(rate => rate.Length);
    rods = [.. rods.Select((rod, i) => Moved(rod, duration * velocities[i], duration * spins[i]))];
    time += duration;
}

return 0;

Vector3D Any() => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5);

Conductor Start(int k)
{
    var site = new Vector3D(k % Side, k / Side % Side, k / (Side * Side));
    return new(shape, Spacing * site + 0.8 * Any(), Rotation.ZTo(Any()), charge: 1);
}

// The root mean square distance of the rods from the middle of the cloud.
double Width()
{
    Vector3D middle = rods.Aggregate(default(Vector3D), (sum, rod) => sum + rod.Center) / rods.Length;
    return Math.Sqrt(rods.Average(rod => Math.Pow((rod.Center - middle).Length, 2)));
}

static Vector3D Velocity(Conductor rod, Vector3D force)
{
    Vector3D along = force.Dot(rod.Orientation.Z) * rod.Orientation.Z;
    return MobilityAlong * along + MobilityAcross * (force - along);
}

// The whole orientation is turned, not only the axis, so that the charges of the last solve still fit the rod.
static Conductor Moved(Conductor rod, Vector3D shift, Vector3D turn)
{
    Rotation rotation = turn == default ? Rotation.Identity : Rotation.About(turn, double.RadiansToDegrees(turn.Length));
    return new(rod.Shape, rod.Center + shift, rod.Orientation.Then(rotation), rod.Charge);
}

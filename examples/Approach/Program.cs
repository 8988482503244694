// A drop is thrown at a rod whose charge has the same sign. The repulsion slows it and turns the rod, until across a narrow gap
// the induced charges win and the two snap together. There is no drag, so the total energy shows the error of the time steps.
using GpuBim;
using GpuBim.Analytic;
using GpuBim.Tables;

PairTable table = PairTable.Load(Path.Combine(AppContext.BaseDirectory, "rod.table.json"));
var shape = new Spheroid(a: 1, table.Kappa);
var rod = new Particle(shape, axis: new(1, 0, 1), charge: 1);
var drop = new Particle(new Sphere(table.Gamma), center: new(0, 0, 6), charge: 2);

// Both have unit density. No torque acts about the rod's axis, so only its moment of inertia across the axis matters.
double rodMass = 4 * Math.PI / 3 * shape.A * shape.B * shape.B, dropMass = 4 * Math.PI / 3 * Math.Pow(table.Gamma, 3);
double inertia = rodMass * (shape.A * shape.A + shape.B * shape.B) / 5;
Vector3D rodVelocity = default, dropVelocity = new(0, 0, -5.2), spin = default;

TableInteraction pair = table.Evaluate(rod, drop);
double time = 0, nextGap = pair.Gap, startEnergy = Energy();
Console.WriteLine("    time       gap  ψ (degrees)  radial force  change of energy");
while (pair.Gap > 1e-4 && time < 10)
{
    if (pair.Gap <= nextGap)
    {
        Print();
        nextGap = pair.Gap / 3;
    }

    // Velocity Verlet, with steps that close a small part of the gap and so never end in an overlap.
    double step = 1e-3 * pair.Gap / ((dropVelocity - rodVelocity).Length + spin.Length * shape.A + 1);
    Kick(step / 2);
    rod = rod with { Center = rod.Center + step * rodVelocity, Axis = rod.Axis + step * spin.Cross(rod.Axis) };
    drop = drop with { Center = drop.Center + step * dropVelocity };
    pair = table.Evaluate(rod, drop);
    Kick(step / 2);
    time += step;
}

Print();

void Kick(double duration)
{
    dropVelocity += duration / dropMass * pair.Force;
    rodVelocity -= duration / rodMass * pair.Force;
    spin += duration / inertia * pair.Torque;
}

double Energy() =>
    pair.Energy
        + (rodMass * rodVelocity.Dot(rodVelocity) + dropMass * dropVelocity.Dot(dropVelocity) + inertia * spin.Dot(spin)) / 2;

void Print()
{
    Vector3D line = (drop.Center - rod.Center).Unit();
    double psi = double.RadiansToDegrees(Math.Acos(line.Dot(rod.Axis)));
    double drift = Energy() / startEnergy - 1;
    Console.WriteLine($"{time,8:F5}  {pair.Gap,8:0.00e0}  {psi,11:F2}  {pair.Force.Dot(line),12:G4}  {drift,16:0.0e0}");
}

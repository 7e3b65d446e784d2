using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Safety;

/// <summary>The box of commands within which an onboard car may choose. It lies in the car's own frame, round the guard's command.</summary>
/// <param name="Middle">m/s forwards, and m/s to the left or radians of steering.</param>
/// <param name="Margin">How far each of the two may be from that, in whole <see cref="Step"/>s.</param>
/// <param name="Axis">Turns a command of the box into the vehicle's own kind of command.</param>
internal readonly record struct CommandLimits(Vec2 Middle, Vec2 Margin, Vec2 Axis)
{
    public const double Step = 0.01;

    // A margin is sent in seven bits.
    private const int MostSteps = 127;

    // A frame holds whole thousandths.
    private const double Rounding = 0.0011;

    // Of the car's preferred speed, and of its whole range of steering.
    private static readonly double[] Shares = [1, 0.5, 0.25, 0.125];

    /// <summary>As commands of the vehicle. Every command of the box lies between them.</summary>
    public Vec2[] Corners => [Corner(1, 1), Corner(1, -1), Corner(-1, 1), Corner(-1, -1)];

    /// <summary>The command of the box that is nearest to a stop, as a command of the vehicle.</summary>
    public Vec2 Least =>
        (Middle - new Vec2(Math.Clamp(Middle.X, -Margin.X, Margin.X), Math.Clamp(Middle.Y, -Margin.Y, Margin.Y))).Rotate(Axis);

    /// <summary>The widest box round a safe command that is safe too. It has no margin if none is.</summary>
    public static CommandLimits Widest(CarSpec car, Vec2 command, double heading, Func<CommandLimits, bool> isSafe)
    {
        var axis = car.Vehicle.Rolls ? Vec2.UnitX : Vec2.FromAngle(heading);
        var exact = new CommandLimits(command.RotateBack(axis), Vec2.Zero, axis);

        // A stop is a stop, and the firmware has no manoeuvre that backs up.
        if (command == Vec2.Zero || (car.Vehicle.Rolls && command.X <= 0))
            return exact;

        var speedRoom = SpeedRoom(car.Vehicle, exact.Middle);
        return Shares
            .Select(share => (Speed: Math.Min(speedRoom, share * car.Speed), Steering: share * 2 * car.Vehicle.MaxTurn))
            .Select(margin =>
                exact with
                {
                    Margin = new Vec2(InSteps(margin.Speed), InSteps(car.Vehicle.Rolls ? margin.Steering : margin.Speed)),
                }
            )
            .FirstOrDefault(isSafe, exact);
    }

    public bool Holds(Vec2 command) =>
        Math.Abs(command.X - Middle.X) <= Margin.X + Rounding && Math.Abs(command.Y - Middle.Y) <= Margin.Y + Rounding;

    /// <summary>The widest margin of speed that keeps every corner under the speed limit, and a steered car going forwards.</summary>
    private static double SpeedRoom(Vehicle vehicle, Vec2 middle)
    {
        var (x, y, limit) = (Math.Abs(middle.X), Math.Abs(middle.Y), vehicle.SpeedLimit);
        return vehicle.Rolls ? Math.Min(x, limit - x) : (Math.Sqrt(2 * limit * limit - (x - y) * (x - y)) - x - y) / 2;
    }

    private static double InSteps(double margin) => Math.Clamp(Math.Floor(margin / Step + 1e-9), 0, MostSteps) * Step;

    private Vec2 Corner(int x, int y) => (Middle + new Vec2(x * Margin.X, y * Margin.Y)).Rotate(Axis);
}

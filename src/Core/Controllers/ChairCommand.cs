using MessagePack;

namespace SwarmActors.Core.Controllers;

/// <summary>A velocity for the wheelchair, in its own frame.</summary>
/// <param name="Speed">m/s forwards.</param>
/// <param name="Turn">rad/s anticlockwise.</param>
/// <param name="Sideways">m/s to the left. Only a holonomic chair obeys it.</param>
[MessagePackObject]
public readonly record struct ChairCommand(
    [property: Key(0)] double Speed,
    [property: Key(1)] double Turn,
    [property: Key(2)] double Sideways = 0
)
{
    internal bool IsFinite => double.IsFinite(Speed) && double.IsFinite(Turn) && double.IsFinite(Sideways);

    internal ChairCommand Times(double share) => new(Speed * share, Turn * share, Sideways * share);
}

/// <summary>How a simulated wheelchair was steered in one tick.</summary>
/// <param name="Joystick">
/// What its rider, or the person at the dashboard, asked for. With neither, it is a controller's command if an assist gets that, and otherwise null.
/// </param>
/// <param name="Command">What its motors were told, by the joystick, a controller or an assist.</param>
[MessagePackObject]
public sealed record ChairSteering([property: Key(0)] ChairCommand? Joystick, [property: Key(1)] ChairCommand Command);

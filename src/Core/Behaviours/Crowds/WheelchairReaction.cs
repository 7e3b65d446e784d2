using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>The six ways in which HuNavSim's people take a robot, here the wheelchair. Distances are between centres.</summary>
/// <param name="dt">Seconds between looks.</param>
internal sealed class WheelchairReaction(BehaviourContext context, double dt)
{
    // Metres: within which the chair is noticed and feared, at which the curious halt, and ahead at which its way is blocked.
    private const double Noticed = 4;
    private const double Feared = 3;
    private const double Halt = 1.5;
    private const double Blocking = 1.1;

    // m/s for each metre that is left, and m/s above which the chair shows which way it faces.
    private const double Gain = 2;
    private const double UnderWay = 0.1;

    private readonly string _kind = context.ValueOf(Kind);
    private double _left = context.ValueOf(Lasts);
    private Vec2? _facing;

    public static ChoiceParameter Kind { get; } =
        new("reaction", ["regular", "impassive", "surprised", "scared", "curious", "threatening"]);

    public static NumberParameter Lasts { get; } = new("reaction_for", 10, 0, 86_400); // s

    /// <summary>Whether it now keeps out of the chair's personal space and lane. Otherwise it only keeps from touching.</summary>
    public bool GivesRoom { get; private set; } = true;

    /// <summary>The velocity that it wishes for instead of going to its goal; null while it is not reacting.</summary>
    public Vec2? Wish(Vec2 place, Neighbour? wheelchair)
    {
        GivesRoom = _kind != "impassive";
        if (_kind is "regular" or "impassive" || _left <= 0 || wheelchair is not { } chair)
            return null;

        var distance = (place - chair.Position).Length;
        var speed = context.Car.Speed;
        _facing = chair.Velocity.Length > UnderWay ? chair.Velocity.Unit() : _facing;
        if (distance > (_kind == "scared" ? Feared + 0.3 : Noticed))
            return null;

        _left -= dt;
        GivesRoom = _kind == "scared";
        return _kind switch
        {
            "surprised" => Vec2.Zero,
            "scared" => (Aside(chair) + chair.Away) * Math.Clamp(Gain * (Feared + 0.3 - distance), 0, speed),
            "curious" => -chair.Away * Math.Clamp(Gain * (distance - Halt), 0, speed),
            _ => chair.Velocity
                + ((chair.Position + (_facing ?? chair.Away) * Blocking - place) * Gain).Cap(speed + chair.Velocity.Length),
        };
    }

    // Fleeing straight ahead of the chair would end at the wall.
    private Vec2 Aside(Neighbour chair) =>
        _facing is { } facing && facing.Dot(chair.Away) > 0 ? facing.Left() * (facing.Cross(chair.Away) > 0 ? 1 : -1) : Vec2.Zero;
}

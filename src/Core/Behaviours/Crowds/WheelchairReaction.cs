using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>HuNavSim's six reactions of a person to a robot, here to the wheelchair. Distances are between centres.</summary>
/// <param name="dt">Seconds between planning steps.</param>
internal sealed class WheelchairReaction(BehaviourContext context, double dt)
{
    // Metres within which a pedestrian reacts to the chair.
    private const double NoticeDistance = 4;

    // Metres within which a scared one flees.
    private const double FleeDistance = 3;

    // Metres at which a curious one stops.
    private const double CuriousStopDistance = 1.5;

    // Metres ahead of the chair at which a threatening one blocks its path.
    private const double BlockingDistance = 1.1;

    // m/s for each metre of position error.
    private const double Gain = 2;

    // m/s above which the chair's velocity gives its heading.
    private const double MovingSpeed = 0.1;

    private readonly string _kind = context.ValueOf(Kind);
    private readonly double _duration = context.ValueOf(Duration);
    private double _secondsLeft = context.ValueOf(Duration);
    private Vec2? _facing;

    public static ChoiceParameter Kind { get; } =
        new("reaction", ["regular", "impassive", "surprised", "scared", "curious", "threatening"]);

    public static NumberParameter Duration { get; } =
        new("reaction_for", 10, 0, 86_400) { Unit = "s", Help = "How long a reaction to the wheelchair lasts" };

    /// <summary>For how long it has reacted so far.</summary>
    public double SecondsUsed
    {
        get => _duration - _secondsLeft;
        set => _secondsLeft = _duration - value;
    }

    /// <summary>Whether the car now keeps out of the chair's personal space and path. Otherwise it only avoids contact.</summary>
    public bool GivesRoom { get; private set; } = true;

    /// <summary>Whether the car now stands still, and makes way for nobody.</summary>
    public bool IsStanding { get; private set; }

    /// <summary>The desired velocity that replaces going to the goal; null while the car is not reacting.</summary>
    public Vec2? DesiredVelocity(Vec2 position, Neighbour? wheelchair)
    {
        GivesRoom = _kind != "impassive";
        IsStanding = false;
        if (_kind is "regular" or "impassive" || _secondsLeft <= 0 || wheelchair is not { } chair)
            return null;

        var distance = (position - chair.Position).Length;
        var speed = context.Car.Speed;
        _facing = chair.Velocity.Length > MovingSpeed ? chair.Velocity.Unit() : _facing;
        if (distance > (_kind == "scared" ? FleeDistance + 0.3 : NoticeDistance))
            return null;

        _secondsLeft -= dt;
        GivesRoom = _kind == "scared";
        IsStanding = _kind == "surprised" && context.Car.ModelRevision >= 2;
        return _kind switch
        {
            "surprised" => Vec2.Zero,
            "scared" => (Sidestep(chair) + chair.Away) * Math.Clamp(Gain * (FleeDistance + 0.3 - distance), 0, speed),
            "curious" => -chair.Away * Math.Clamp(Gain * (distance - CuriousStopDistance), 0, speed),
            _ => chair.Velocity
                + ((chair.Position + (_facing ?? chair.Away) * BlockingDistance - position) * Gain).Cap(
                    speed + chair.Velocity.Length
                ),
        };
    }

    // Fleeing straight ahead of the chair would end at the wall.
    private Vec2 Sidestep(Neighbour chair) =>
        _facing is { } facing && facing.Dot(chair.Away) > 0 ? facing.Left() * (facing.Cross(chair.Away) > 0 ? 1 : -1) : Vec2.Zero;
}

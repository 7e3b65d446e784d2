using MessagePack;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Scripts;

/// <summary>The limits that a wheelchair has besides those of its <see cref="Script"/>.</summary>
/// <param name="ReverseSpeed">m/s.</param>
/// <param name="TurnRate">rad/s.</param>
/// <param name="TurnAccel">rad/s² at which a turn may grow. The guard counts on it. A turn may end at once.</param>
[MessagePackObject]
public sealed record ChairLimits(
    [property: Key(0)] double ReverseSpeed,
    [property: Key(1)] double TurnRate,
    [property: Key(2)] double TurnAccel
)
{
    /// <summary>m/s²: the hardest braking that a WHILL chair can be set to.</summary>
    internal const double UsualBraking = 4.4;

    /// <summary>m/s, where a scenario gives neither a speed nor a top speed.</summary>
    internal const double UsualMaxSpeed = 1;

    /// <summary>The highest m/s at which a controller may drive it.</summary>
    [Key(3)]
    public double MaxSpeed
    {
        get => field > 0 ? field : UsualMaxSpeed;
        init;
    } = UsualMaxSpeed;

    /// <summary>Whether it can move in any direction without turning, as the robots of crowd benchmarks do.</summary>
    [Key(4)]
    public bool IsHolonomic { get; init; }

    internal static ChairLimits Usual { get; } =
        new(ReverseSpeed: 0.4, TurnRate: 115 * Math.PI / 180, TurnAccel: 115 * Math.PI / 180);

    /// <summary>The nearest command within these limits. One that is not finite becomes a stop.</summary>
    internal ChairCommand Limit(ChairCommand command)
    {
        if (!command.IsFinite)
            return default;

        var turn = Math.Clamp(command.Turn, -TurnRate, TurnRate);
        if (!IsHolonomic)
            return new ChairCommand(Math.Clamp(command.Speed, -ReverseSpeed, MaxSpeed), turn);

        var velocity = new Vec2(command.Speed, command.Sideways).Cap(MaxSpeed);
        return new ChairCommand(velocity.X, turn, velocity.Y);
    }
}

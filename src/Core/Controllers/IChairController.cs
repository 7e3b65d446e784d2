using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Controllers;

/// <summary>
/// Steers the wheelchair. As an assist it is asked in every tick, and is replaced by a new one after a tick in which it threw or was
/// late. The answer must depend only on the scenario and the observations seen, or the run will not verify.
/// </summary>
public interface IChairController
{
    ChairCommand Decide(ChairObservation observation);
}

/// <summary>What a plug-in assembly offers. Each public class that implements this adds one value for the wheelchair's <c>assist</c>.</summary>
public interface IAssistPlugin
{
    ControllerModel Model { get; }
}

/// <summary>A controller or an assist by name, and how to make one for a run.</summary>
public sealed record ControllerModel(string Name, Func<Scenario, IChairController> Create);

/// <summary>What a controller knows of one tick.</summary>
/// <param name="Time">Seconds since the run began.</param>
/// <param name="TurnRate">The chair's, in rad/s, since the tick before.</param>
/// <param name="Bodies">The other solid moving bodies that are on the floor.</param>
/// <param name="Scan">The range of each beam of the scenario's <see cref="Lidar"/>, in metres; empty without one.</param>
/// <param name="Joystick">What the rider asks for; null without one.</param>
public sealed record ChairObservation(
    double Time,
    BodyState Chair,
    double TurnRate,
    ImmutableArray<ObservedBody> Bodies,
    ImmutableArray<double> Scan,
    ChairCommand? Joystick
);

/// <summary>A moving body, in the room's frame.</summary>
/// <param name="Shape">Turned as the body is.</param>
public readonly record struct ObservedBody(string Name, BodyKind Kind, Shape Shape, Vec2 Position, Vec2 Velocity);

using MessagePack;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Scripts;

/// <summary>
/// Manual control of a scripted body from the dashboard. The body keeps to its acceleration limit, which the guard relies on.
/// </summary>
/// <param name="Value">A velocity, or else a place to go to.</param>
/// <param name="Until">For a velocity, the tick at which it lapses; null for a place.</param>
[MessagePackObject]
public sealed record Hand([property: Key(0)] Vec2 Value, [property: Key(1)] int? Until)
{
    // The top speed towards a target position, in m/s.
    private const double LeadSpeed = 1.5;

    // m/s for each metre that is left.
    private const double LeadGain = 5;

    // Metres short of a wall at which the wheelchair stops.
    private const double WallMargin = 0.03;

    /// <summary>The body's state one tick on.</summary>
    public BodyState Next(ScriptedBody body, BodyState state, Scenario scenario, int tick)
    {
        var next = Ride.Towards(
            state,
            Until is null ? Approach(body.Script, Value - state.Position)
                : tick < Until ? SlideAlongWalls(body, state, scenario)
                : Vec2.Zero,
            body.Script,
            scenario.Rate
        );
        return body.Kind == BodyKind.Obstacle ? next with { Heading = state.Heading } : next;
    }

    private static double SpeedToStopIn(double metres, Script script) =>
        Math.Min(LeadGain * metres, Math.Sqrt(script.MaxAccel * metres));

    private static Vec2 Approach(Script script, Vec2 toTarget) =>
        toTarget.Unit() * Math.Min(LeadSpeed, SpeedToStopIn(toTarget.Length, script));

    private Vec2 SlideAlongWalls(ScriptedBody body, BodyState state, Scenario scenario)
    {
        var velocity = Value;
        var near = new List<Clearance>();
        scenario.FloorPlan.FindNear(
            state.Position,
            body.Shape.Extent + WallMargin + Value.Length / LeadGain + Value.LengthSquared / body.Script.MaxAccel,
            near
        );
        foreach (var (distance, away) in near)
        {
            velocity +=
                away
                * Math.Max(
                    0,
                    -velocity.Dot(away) - SpeedToStopIn(Math.Max(0, distance - body.Shape.Extent - WallMargin), body.Script)
                );
        }

        return velocity;
    }
}

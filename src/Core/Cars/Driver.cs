using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Cars;

/// <summary>One car's reasoning: from its own pose and what it heard, to a command and an announcement.</summary>
public sealed class Driver(Scenario scenario, Body body, IBehaviour behaviour, CarProgress progress)
{
    private readonly CarSpec _car = scenario.Cars[body.Id];
    private readonly Itinerary _itinerary = new(scenario, body.Id);
    private readonly double _dt = scenario.Rate.Dt;

    // An acceleration becomes the velocity that the car should have once the command has acted. Leaving the delay
    // out would spend one tick's gain over every tick of the delay, and weaken each force by that factor.
    private readonly double _lead = scenario.Rate.SecondsIn(1 + scenario.Rate.TicksToCover(scenario.Cars[body.Id].Vehicle.Delay));

    private CarProgress _progress = progress;

    public Decision Decide(int tick, BodyState self, Earshot earshot)
    {
        _progress = _itinerary.Advance(_progress, self.Position, tick);
        var neighbours = earshot.Hear(body, self.Position, behaviour.Range);
        var toGoal = _progress.Goal - self.Position ?? Vec2.Zero;
        var intent = behaviour.Decide(new Situation(self, toGoal, neighbours, scenario.Arena));
        var command = intent switch
        {
            _ when !intent.Value.IsFinite() => Vec2.Zero,
            { IsAcceleration: true } => _car.Vehicle.Accelerate(self.Velocity, intent.Value, _lead),
            _ => intent.Value,
        };

        // Announcing where the command leads, not where the car is, saves a round of messages in every tick.
        return new Decision(command, Announcement.Of(body, tick + 1, _car.Vehicle.Step(self, command, _dt)), _progress);
    }
}

/// <param name="Command">The velocity that the car wants, before the guard.</param>
public readonly record struct Decision(Vec2 Command, Announcement Announcement, CarProgress Progress);

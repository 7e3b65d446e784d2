using Akka.Actor;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Bodies;

/// <summary>One car. It works out its own forces from its pose and the announcements that reach it.</summary>
public sealed class CarActor(Scenario scenario, Body body, BehaviourCatalogue behaviours, IActorRef neighbourhood)
    : BodyActor(body, neighbourhood)
{
    private Scenario? _revised;
    private Driver? _driver;

    internal static Joined Introduce(Scenario scenario, Body car, BehaviourCatalogue behaviours)
    {
        var (first, range) = Driver.Introduce(scenario, car, behaviours);
        return new Joined(first, range);
    }

    protected override IEnumerable<Joined> Introductions() => [Introduce(scenario, Body, behaviours)];

    protected override IReply Answer(Perceive perceive)
    {
        if (perceive.Resume is { } progress)
            _driver = new Driver(perceive.Revised ?? scenario, Body, behaviours, progress);
        else if (perceive.Revised is { } revised && !ReferenceEquals(revised, _revised))
            _driver?.Revise(revised);

        _revised = perceive.Revised;

        // With no driver it was restarted between ticks. The next one brings its progress back.
        return
            _driver?.Decide(perceive.Tick, perceive.Self, perceive.Earshot, perceive.Plan, perceive.Garbage, perceive.Explains)
                is { } decision
            ? new Answered(perceive.Tick, decision.Announcement, decision.Command, decision.Progress, decision.Insight)
            : new Forfeited(perceive.Tick, Body.Id);
    }
}

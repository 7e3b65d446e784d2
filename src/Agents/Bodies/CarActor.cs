using Akka.Actor;
using SwarmActors.Agents.Batching;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Bodies;

/// <summary>One car. It works out its own forces from its pose and the announcements that reach it.</summary>
public sealed class CarActor(Scenario scenario, Body body, BehaviourCatalogue behaviours, IActorRef neighbourhood)
    : BodyActor(body, neighbourhood)
{
    private readonly int _id = body.Id;
    private Scenario? _revised;
    private Driver? _driver;
    private bool _hasPrefetchTargets;

    internal static BodyJoined Introduce(Scenario scenario, Body car, BehaviourCatalogue behaviours)
    {
        var (first, range) = Driver.Introduce(scenario, car, behaviours);
        return new BodyJoined(first, range);
    }

    protected override IEnumerable<BodyJoined> Introductions() => [Introduce(scenario, Body, behaviours)];

    protected override void OnReceive(object message)
    {
        if (message is not BatchRequest batchRequest)
        {
            base.OnReceive(message);
            return;
        }

        if (!_hasPrefetchTargets)
            batchRequest.Replies.SetPrefetchTargets(_id, this, _driver);

        _hasPrefetchTargets = true;
        ApplyRevision(batchRequest.Revised);
        batchRequest.Answer(
            _id,
            _driver is null
                ? default
                : _driver.Decide(batchRequest.Tick, batchRequest.StateOf(_id), batchRequest.EarshotOf(_id), plan: null)
        );
    }

    protected override IReply Answer(TickRequest request)
    {
        if (request.Missed is { } missed)
            Answer(missed);

        if (request is { Resume: { } accepted, Remembers: true })
        {
            _driver?.Resume(accepted);
        }
        else if (request.Resume is { } progress)
        {
            _driver = new Driver(request.Revised ?? scenario, Body, behaviours, progress);
            _revised = request.Revised;
            _hasPrefetchTargets = false;
        }

        ApplyRevision(request.Revised);
        _driver?.NoteLostTicks(request.LostTicks);

        // With no driver it was restarted between ticks. The next one brings its progress back.
        return
            _driver?.Decide(request.Tick, request.Self, request.Earshot, request.Plan, request.Garbage, request.Explains)
                is { } decision
            ? new BodyAnswered(request.Tick, decision.Announcement, decision.Command, decision.Progress, decision.Insight)
            : new NoAnswer(request.Tick, _id);
    }

    protected override void PreRestart(Exception reason, object message)
    {
        base.PreRestart(reason, message);
        (message as BatchRequest)?.Answer(_id, default);
    }

    private void ApplyRevision(Scenario? revised)
    {
        if (revised is not null && !ReferenceEquals(revised, _revised))
            _driver?.Revise(_revised = revised);
    }
}

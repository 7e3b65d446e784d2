using Akka.Actor;
using SwarmActors.Agents;
using SwarmActors.Agents.Bodies;
using SwarmActors.Agents.Dispatch;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Setup;

namespace SwarmActors.Clustering.Leases;

/// <summary>Asks a <see cref="CarGroupActor"/> how many cars it hosts.</summary>
public sealed record CountCars : INoSerializationVerificationNeeded;

/// <summary>
/// Supervises the car actors on one cluster node. It splits each <see cref="RequestBatch"/> into one request per car, and sends
/// their replies to its parent as one <see cref="ReplyBatch"/>. A car's actor is created at its first request.
/// </summary>
public sealed class CarGroupActor(Scenario scenario, BehaviourCatalogue behaviours, TimeProvider time) : UntypedActor
{
    // The fraction of a tick after which the replies so far are sent, so that a slow car does not make the others late.
    private const double FlushAfterTickFraction = 0.6;

    private readonly ImmutableArray<Body> _bodies = scenario.ListBodies();
    private readonly Dictionary<int, HostedCar> _cars = [];
    private readonly HashSet<int> _awaited = [];
    private readonly List<CarReply> _replies = [];
    private readonly List<NoAnswer> _noAnswers = [];
    private readonly List<BodyCrashed> _crashes = [];
    private Scenario? _revised;
    private bool _isRealTime;
    private int _tick;
    private ITimer? _flushTimer;
    private long _epoch;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RequestBatch requests:
                Flush();
                Distribute(requests);
                _flushTimer =
                    requests.HasDeadline && _awaited.Count > 0
                        ? time.CreateTimer(
                            self => ((IActorRef)self!).Tell(new FlushDue(requests.Tick), ActorRefs.NoSender),
                            Self,
                            TimeSpan.FromSeconds(FlushAfterTickFraction * scenario.Rate.Dt),
                            Timeout.InfiniteTimeSpan
                        )
                        : null;
                break;
            case FlushDue(var tick) when tick == _tick:
                _awaited.Clear();
                Flush();
                break;
            case CountCars:
                Sender.Tell(_cars.Count);
                break;
            case BodyCrashed crash:
                _crashes.Add(crash);
                break;
            case IReply reply when _cars.TryGetValue(reply.Body, out var car) && car.Actor.Equals(Sender):
                Collect(reply, car);
                break;
        }
    }

    protected override SupervisorStrategy SupervisorStrategy() => BodyActor.Supervision();

    private void Distribute(RequestBatch requests)
    {
        _epoch = requests.Epoch;
        _tick = requests.Tick;
        _revised = requests.Revision?.ApplyTo(_revised ?? scenario) ?? _revised;
        _isRealTime = requests.HasDeadline;
        _awaited.Clear();
        foreach (var id in requests.Released)
        {
            if (_cars.Remove(id, out var released))
                Context.Stop(released.Actor);
        }

        foreach (var id in requests.ToCrash)
            ExpectReplyFrom(id, requests.Tick).Actor.Tell(new InjectCrash(requests.Tick));

        // Cars that missed the previous tick go first, so that an overloaded node does not always starve the same cars.
        var ordered = requests
            .Requests.Where(request => request.Resume is not null)
            .Concat(requests.Requests.Where(request => request.Resume is null));
        foreach (var (id, tick, self, near, resume, plan, garbage, explains, remembers, lostTicks) in ordered)
        {
            var car = ExpectReplyFrom(id, requests.Tick);
            car.Near = near ?? car.Near;
            car.Progress = resume ?? car.Progress;
            car.Actor.Tell(
                new TickRequest(tick, self, new Earshot(requests.Announcements.Board, car.Near, requests.Parked))
                {
                    Resume = resume,
                    Remembers = remembers,
                    Plan = plan,
                    Garbage = garbage,
                    Revised = _revised,
                    LostTicks = lostTicks,
                    Explains = explains,
                }
            );
        }
    }

    // The actor's name includes the tick, because a car may return to this node before its old actor has stopped.
    private HostedCar ExpectReplyFrom(int id, int tick)
    {
        _awaited.Add(id);
        return _cars.GetValueOrDefault(id)
            ?? (
                _cars[id] = new HostedCar(
                    Context.ActorOf(
                        Props.Create<CarActor>(scenario, _bodies[id], behaviours, Self).AsBody(scenario, _isRealTime),
                        $"car-{id}-from-{tick}"
                    )
                )
            );
    }

    private void Collect(IReply reply, HostedCar car)
    {
        if (reply is BodyAnswered(var tick, var announced, var command, var progress, var insight))
        {
            _replies.Add(
                new CarReply(
                    reply.Body,
                    tick,
                    announced.Position,
                    announced.Velocity,
                    announced.Team,
                    command,
                    ReferenceEquals(progress, car.Progress) ? null : progress,
                    insight
                )
            );
            car.Progress = progress;
        }
        else
        {
            _noAnswers.Add((NoAnswer)reply);
        }

        // A late reply is batched with those behind it in the mailbox. One message for each would add to the load that made
        // them late.
        if (_awaited.Remove(reply.Body) && _awaited.Count == 0)
            Flush();
        else if (_awaited.Count == 0 && _replies.Count + _noAnswers.Count == 1)
            Self.Tell(new FlushDue(_tick));
    }

    private void Flush()
    {
        _flushTimer?.Dispose();
        if (_replies.Count + _noAnswers.Count + _crashes.Count == 0)
            return;

        Context.Parent.Tell(new ReplyBatch(_epoch, [.. _replies], [.. _noAnswers], [.. _crashes]));
        _replies.Clear();
        _noAnswers.Clear();
        _crashes.Clear();
    }

    private sealed record FlushDue(int Tick);

    /// <summary>
    /// A car's actor, and the cached values that the gateway's node does not send again while they are unchanged.
    /// </summary>
    private sealed record HostedCar(IActorRef Actor)
    {
        public ImmutableArray<int> Near { get; set; } = [];

        public CarProgress? Progress { get; set; }
    }
}

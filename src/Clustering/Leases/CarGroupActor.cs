using Akka.Actor;
using SwarmActors.Agents;
using SwarmActors.Agents.Bodies;
using SwarmActors.Agents.Dispatch;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Setup;

namespace SwarmActors.Clustering.Leases;

/// <summary>The sender gets the number of cars in a group.</summary>
public sealed record CountCars : INoSerializationVerificationNeeded;

/// <summary>
/// The cars that live on one node of a cluster. It supervises their actors, deals each batch of <see cref="RequestBatch"/> out
/// to them, and gives its parent their <see cref="ReplyBatch"/> as one. A car's actor is made when the car is first asked.
/// </summary>
public sealed class CarGroupActor(Scenario scenario, BehaviourCatalogue behaviours, TimeProvider time) : UntypedActor
{
    // The share of a tick after which the answers so far are sent, so that a slow car costs only itself.
    private const double FlushAfter = 0.6;

    private readonly ImmutableArray<Body> _bodies = scenario.ListBodies();
    private readonly Dictionary<int, HostedCar> _cars = [];
    private readonly HashSet<int> _awaited = [];
    private readonly List<CarReply> _given = [];
    private readonly List<NoAnswer> _noAnswers = [];
    private readonly List<Crashed> _crashes = [];
    private Scenario? _revised;
    private bool _isRealTime;
    private int _tick;
    private ITimer? _flushTimer;
    private long _epoch;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RequestBatch questions:
                Flush();
                Distribute(questions);
                _flushTimer =
                    questions.HasDeadline && _awaited.Count > 0
                        ? time.CreateTimer(
                            self => ((IActorRef)self!).Tell(new FlushDue(questions.Tick), ActorRefs.NoSender),
                            Self,
                            TimeSpan.FromSeconds(FlushAfter * scenario.Rate.Dt),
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
            case Crashed crash:
                _crashes.Add(crash);
                break;
            case IReply reply when _cars.TryGetValue(reply.Body, out var car) && car.Actor.Equals(Sender):
                Collect(reply, car);
                break;
        }
    }

    protected override SupervisorStrategy SupervisorStrategy() => BodyActor.Supervision();

    private void Distribute(RequestBatch questions)
    {
        _epoch = questions.Epoch;
        _tick = questions.Tick;
        _revised = questions.Revision?.Of(_revised ?? scenario) ?? _revised;
        _isRealTime = questions.HasDeadline;
        _awaited.Clear();
        foreach (var id in questions.Released)
        {
            if (_cars.Remove(id, out var released))
                Context.Stop(released.Actor);
        }

        foreach (var id in questions.ToCrash)
            Await(id, questions.Tick).Actor.Tell(new InjectCrash(questions.Tick));

        // Those that missed the tick before go first, so that on a node that is short of time it is not always the same cars.
        var inTurn = questions
            .Asked.Where(asked => asked.Resume is not null)
            .Concat(questions.Asked.Where(asked => asked.Resume is null));
        foreach (var (id, tick, self, near, resume, plan, garbage, explains, remembers, lostTicks) in inTurn)
        {
            var car = Await(id, questions.Tick);
            car.Near = near ?? car.Near;
            car.Progress = resume ?? car.Progress;
            car.Actor.Tell(
                new Perceive(tick, self, new Earshot(questions.Board, car.Near, questions.Parked))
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

    // The name holds the tick, since a car may come back before its old actor has stopped.
    private HostedCar Await(int id, int tick)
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
        if (reply is Answered(var tick, var announced, var command, var progress, var insight))
        {
            _given.Add(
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

        // Stragglers wait for those behind them in the mailbox. A message for each would add to the load that made them late.
        if (_awaited.Remove(reply.Body) && _awaited.Count == 0)
            Flush();
        else if (_awaited.Count == 0 && _given.Count + _noAnswers.Count == 1)
            Self.Tell(new FlushDue(_tick));
    }

    private void Flush()
    {
        _flushTimer?.Dispose();
        if (_given.Count + _noAnswers.Count + _crashes.Count == 0)
            return;

        Context.Parent.Tell(new ReplyBatch(_epoch, [.. _given], [.. _noAnswers], [.. _crashes]));
        _given.Clear();
        _noAnswers.Clear();
        _crashes.Clear();
    }

    private sealed record FlushDue(int Tick);

    /// <summary>A car's actor, and what the neighbourhood knows to be here already.</summary>
    private sealed record HostedCar(IActorRef Actor)
    {
        public ImmutableArray<int> Near { get; set; } = [];

        public CarProgress? Progress { get; set; }
    }
}

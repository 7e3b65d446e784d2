using Akka.Actor;
using SwarmActors.Agents;
using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;

namespace SwarmActors.Gateways;

/// <summary>The only door to the room. Poses come in through it, and commands go out through its guard.</summary>
public sealed class GatewayActor(Scenario scenario, IBackEnd room, IActorRef neighbourhood, TimeProvider time) : UntypedActor
{
    private readonly Guard _guard = new(scenario);
    private Scenario? _revised;
    private OpenTick? _open;
    private int _lostTicks;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case BeginTick begin:
                if (begin.Revised is { } revised && !ReferenceEquals(revised, _revised))
                    Revise(_revised = revised);

                Begin(new OpenTick(begin, Sender, time.GetTimestamp(), room.Observe(begin.Tick, begin.Strikes)));
                break;
            case CloseRound deadline:
                // Passed on from here, so that it cannot overtake the opening of its round.
                neighbourhood.Tell(deadline);
                break;
            case CheckProgress checkProgress:
                neighbourhood.Forward(checkProgress);
                break;
            case RoundClosed round when round.Tick == _open?.Begin.Tick:
                Finish(_open, round);
                _open = null;
                break;
            case InjectCrash injectCrash:
                throw injectCrash.ToException();
            default:
                Unhandled(message);
                break;
        }
    }

    private void Revise(Scenario revised)
    {
        _guard.Place(revised.Obstacles);
        room.Revise(revised);
    }

    private void Begin(OpenTick tick)
    {
        var (number, imposed, strikes) = tick.Begin;
        if (tick.SendsNothing)
        {
            _lostTicks += tick.IsLost ? 1 : 0;
            Finish(tick, new RoundClosed(number, [.. new Vec2[scenario.Cars.Length]], Joints: [], Progress: [], Disruptions: []));
            return;
        }

        _open = tick;
        neighbourhood.Tell(
            new OpenRound(number, tick.Seen.Poses, imposed.Disruptions.RemoveAll(disruption => disruption.IsOfAPart), strikes)
            {
                Revised = _revised,
                LostTicks = _lostTicks,
                Watched = tick.Begin.Watched,
            }
        );
        _lostTicks = 0;
    }

    private void Finish(OpenTick tick, RoundClosed round)
    {
        var (_, imposed, strikes) = tick.Begin;
        var (poses, states, readings) = tick.Seen;
        var isHeld =
            imposed.IsHeld
            || imposed.IsHalted
            || readings is { Armed: false } or { IsHeld: true }
            || strikes.Has(Parts.Gateway, FaultKind.EmergencyStop);
        var commands = _guard.Filter(poses, round.Wanted, round.Joints, stop: imposed.Stop || isHeld);
        if (!tick.SendsNothing)
            room.Send(commands);
        var latency = time.GetElapsedTime(tick.TrackedAt);

        var disruptions = imposed.Disruptions.RemoveAll(disruption => !disruption.IsOfAPart).AddRange(round.Disruptions);
        var notes = new TickNotes(imposed with { Disruptions = disruptions }, round.Progress, Contacts: [], poses.Absent)
        {
            Readings = readings,
            Troubles = poses.Troubles,
        };
        tick.Asker.Tell(
            new TickFinished(
                new Frame(round.Tick, states, round.Wanted, commands.Cars, notes) { Insights = round.Insights },
                commands.Interventions,
                latency,
                poses.Doubts.IsEmpty ? 0 : poses.Doubts.Max(doubt => doubt.Age)
            )
        );
    }

    private sealed record OpenTick(BeginTick Begin, IActorRef Asker, long TrackedAt, Observation Seen)
    {
        public bool IsLost => Seen.Readings?.IsLost == true;

        public bool SendsNothing => IsLost || Begin.Imposed.IsSilent;
    }
}

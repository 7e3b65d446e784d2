using Akka.Actor;
using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;

namespace SwarmActors.Gateways;

/// <summary>The only door to the room. Poses come in through it, and commands go out through its guard.</summary>
public sealed class GatewayActor(Scenario scenario, IBackEnd room, IActorRef neighbourhood, TimeProvider time) : UntypedActor
{
    private readonly Guard _guard = new(scenario);
    private OpenTick? _open;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case BeginTick begin:
                _open = new OpenTick(begin, Sender, time.GetTimestamp(), room.Observe(begin.Tick));
                neighbourhood.Tell(new OpenRound(begin.Tick, _open.Seen.Poses, begin.Imposed.Disruptions));
                break;
            case CloseRound deadline:
                // Passed on from here, so that it cannot overtake the opening of its round.
                neighbourhood.Tell(deadline);
                break;
            case RoundClosed round when round.Tick == _open?.Begin.Tick:
                Finish(_open, round);
                _open = null;
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void Finish(OpenTick tick, RoundClosed round)
    {
        var (stop, (poses, readings)) = (tick.Begin.Imposed.Stop, tick.Seen);
        var commands = _guard.Filter(poses, round.Wanted, round.Joints, stop || readings?.Armed == false);
        room.Send(commands);
        var latency = time.GetElapsedTime(tick.TrackedAt);

        var notes = new TickNotes(
            new Circumstances(stop, round.Disruptions),
            round.Progress,
            Contacts: [],
            poses.Absent,
            readings is null ? null : new Tracked(readings, poses.Troubles)
        );
        var frame = new Frame(round.Tick, poses.States, round.Wanted, commands.Cars, notes);
        tick.Asker.Tell(new TickFinished(frame, commands.Interventions, latency));
    }

    private sealed record OpenTick(BeginTick Begin, IActorRef Asker, long TrackedAt, Observation Seen);
}

using Akka.Actor;
using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Bodies;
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
                _open = new OpenTick(begin, Sender, room.Track(begin.Tick), time.GetTimestamp());
                neighbourhood.Tell(new OpenRound(begin.Tick, _open.Poses, begin.Imposed.Disruptions));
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
        var stop = tick.Begin.Imposed.Stop;
        var commands = _guard.Filter(tick.Poses, round.Wanted, round.Joints, stop);
        room.Send(commands);
        var latency = time.GetElapsedTime(tick.TrackedAt);

        var notes = new TickNotes(new Circumstances(stop, round.Disruptions), round.Progress, Contacts: [], tick.Poses.Absent);
        var frame = new Frame(round.Tick, tick.Poses.States, round.Wanted, commands.Cars, notes);
        tick.Asker.Tell(new TickFinished(frame, commands.Interventions, latency));
    }

    private sealed record OpenTick(BeginTick Begin, IActorRef Asker, Poses Poses, long TrackedAt);
}

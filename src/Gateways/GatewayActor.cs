using Akka.Actor;
using SwarmActors.Agents;
using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Setup;

namespace SwarmActors.Gateways;

/// <summary>
/// The only actor that talks to the back end. It runs each tick of the <see cref="ControlLoop"/>, so every command passes its
/// guard.
/// </summary>
public sealed class GatewayActor(Scenario scenario, IBackEnd backEnd, IActorRef neighbourhood, TimeProvider time) : UntypedActor
{
    private readonly ControlLoop _loop = new(scenario, backEnd, time);

    // The tick that is waiting for the cars' decisions, and the run actor that began it.
    private (int Number, IEnumerator<object> Phases, IActorRef Run)? _waiting;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case BeginTick begin:
                Advance(begin.Tick, _loop.Tick(begin), Sender);
                break;
            case RoundClosed decisions when _waiting is var (number, phases, run) && decisions.Tick == number:
                _loop.Decisions = decisions;
                Advance(number, phases, run);
                break;
            case CloseRound or CheckProgress:
                // Forwarded through this actor, so that neither message can overtake the OpenRound of its tick.
                neighbourhood.Forward(message);
                break;
            case InjectCrash:
                throw InjectCrash.ToException();
            default:
                Unhandled(message);
                break;
        }
    }

    private void Advance(int number, IEnumerator<object> phases, IActorRef run)
    {
        phases.MoveNext();
        _waiting = phases.Current is OpenRound ? (number, phases, run) : null;
        (_waiting is null ? run : neighbourhood).Tell(phases.Current);
    }
}

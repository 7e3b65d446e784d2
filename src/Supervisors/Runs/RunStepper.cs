using Akka.Actor;
using SwarmActors.Agents.Dispatch;
using SwarmActors.Core.Controllers;

namespace SwarmActors.Supervisors.Runs;

/// <summary>Lets a controller advance an episode, a few ticks at a time. Until it is first called, the run makes only tick 0.</summary>
/// <param name="usesCallingThread">Whether the ticks run on the thread that allows them. Code that may hang must not.</param>
public sealed class RunStepper(bool usesCallingThread)
{
    private volatile Allowance _allowed = new(LastTick: 0, Command: default, Failure: null);
    private volatile IActorRef _run = ActorRefs.Nobody;

    /// <summary>Whether the run has made its last tick. It is set before that tick's frame is shown.</summary>
    public bool IsRunOver { get; internal set; }

    internal string? Failure => _allowed.Failure;

    /// <summary>Lets the run go on up to a tick, with this command for the wheelchair. Call it when the earlier ticks have finished.</summary>
    public void Allow(int lastTick, ChairCommand command) => Wake(new Allowance(lastTick, command, Failure: null));

    /// <summary>Brakes the wheelchair, and lets the run go on to its end. Cancel the run's token first.</summary>
    /// <param name="failure">Why the run has failed, if it has.</param>
    public void Release(string? failure) => Wake(new Allowance(int.MaxValue, Command: default, failure));

    internal void Attach(IActorRef run) => _run = run;

    /// <summary>Null if the tick may not begin yet.</summary>
    internal ChairCommand? CommandFor(int tick) => _allowed is var allowed && tick <= allowed.LastTick ? allowed.Command : null;

    private void Wake(Allowance allowance)
    {
        _allowed = allowance;
        if (usesCallingThread)
            CallingThread.TellAndRun(_run, new TicksAllowed());
        else
            _run.Tell(new TicksAllowed(), ActorRefs.NoSender);
    }

    private sealed record Allowance(int LastTick, ChairCommand Command, string? Failure);
}

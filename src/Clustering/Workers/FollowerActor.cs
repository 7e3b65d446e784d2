using Akka.Actor;
using SwarmActors.Agents.Hosting;

namespace SwarmActors.Clustering.Workers;

/// <summary>
/// Follows a trial by asking the gateway for more, so one that is slow or cut off costs the run nothing and catches up by
/// itself. A question that gets no answer is asked again.
/// </summary>
internal abstract class FollowerActor : UntypedActor, IWithTimers
{
    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(1);

    public ITimerScheduler Timers { get; set; } = null!;

    protected abstract IWireMessage Question { get; }

    /// <returns>How long to wait before asking again.</returns>
    protected abstract TimeSpan Take(object answer);

    protected override void PreStart() => Ask();

    protected sealed override void OnReceive(object message)
    {
        if (message is not AskNow && Take(message) is var pause && pause > TimeSpan.Zero)
            Timers.StartSingleTimer(nameof(AskNow), new AskNow(), pause);
        else
            Ask();
    }

    private void Ask()
    {
        Context.Parent.Tell(Question);
        Timers.StartSingleTimer(nameof(AskNow), new AskNow(), Retry);
    }

    private sealed record AskNow;
}

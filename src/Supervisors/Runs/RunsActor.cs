using Akka.Actor;
using Akka.Hosting;
using SwarmActors.Agents.Dispatch;

namespace SwarmActors.Supervisors.Runs;

/// <summary>Starts runs, any number at once, and sends each run's result to its requester.</summary>
internal sealed class RunsActor(TimeProvider time) : UntypedActor
{
    private readonly Dictionary<IActorRef, IActorRef> _replyToByRun = [];
    private int _started;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case StartRun run:
                var props = Props.Create<RunActor>(run, time).AsControl(run.Options.IsRealTime);
                _replyToByRun[Context.ActorOf(props, $"run-{++_started}")] = Sender;
                break;
            case RunFinished finished:
                Reply(finished);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    // A run that crashes is stopped, because a restart would repeat the trial without the researcher knowing.
    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(error =>
        {
            Reply(new Status.Failure(error.GetBaseException()));
            return Directive.Stop;
        });

    private void Reply(object reply)
    {
        if (_replyToByRun.Remove(Sender, out var replyTo))
            replyTo.Tell(reply);
    }
}

internal static class RunsRegistration
{
    public static AkkaConfigurationBuilder WithRuns(this AkkaConfigurationBuilder akka, TimeProvider time) =>
        akka.WithActors(
            (system, registry) => registry.Register<RunsActor>(system.ActorOf(Props.Create<RunsActor>(time), "runs"))
        );
}

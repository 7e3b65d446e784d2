using Akka.Actor;
using Akka.Hosting;
using SwarmActors.Agents.Dispatch;

namespace SwarmActors.Supervisors.Runs;

/// <summary>Starts runs, any number at once, and answers whoever asked for each.</summary>
internal sealed class RunsActor(TimeProvider time) : UntypedActor
{
    private readonly Dictionary<IActorRef, IActorRef> _askers = [];
    private int _started;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case StartRun run:
                var props = Props.Create<RunActor>(run, time).AsControl(run.Options.IsRealTime);
                _askers[Context.ActorOf(props, $"run-{++_started}")] = Sender;
                break;
            case RunFinished finished:
                Answer(finished);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    // Restarting a run would begin the trial again behind the researcher's back.
    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(error =>
        {
            Answer(new Status.Failure(error.GetBaseException()));
            return Directive.Stop;
        });

    private void Answer(object answer)
    {
        if (_askers.Remove(Sender, out var asker))
            asker.Tell(answer);
    }
}

internal static class RunsRegistration
{
    public static AkkaConfigurationBuilder WithRuns(this AkkaConfigurationBuilder akka, TimeProvider time) =>
        akka.WithActors(
            (system, registry) => registry.Register<RunsActor>(system.ActorOf(Props.Create<RunsActor>(time), "runs"))
        );
}

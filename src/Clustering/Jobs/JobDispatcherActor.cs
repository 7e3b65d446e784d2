using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using SwarmActors.Clustering.Leases;

namespace SwarmActors.Clustering.Jobs;

/// <summary>Asks for a job to be run on some node. The reply is a <see cref="JobOutcome"/>.</summary>
public sealed record SubmitJob(string Kind, byte[] Job) : INoSerializationVerificationNeeded;

/// <param name="Node">The name of the node that ran it.</param>
public sealed record JobOutcome(JobFinished Answer, string Node) : INoSerializationVerificationNeeded;

/// <summary>Spreads jobs over a cluster's workers, and over the gateway's node if that has the agents role or no worker is left.</summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "Its token source has no timer, and jobs use the token after the actor has stopped."
)]
public sealed class JobDispatcherActor(IWorkers workers, JobHost ownHost) : UntypedActor
{
    private readonly JobTable<Submission> _table = new(Worker.Gateway(workers.OwnName), workers.GatewayHostsCars);
    private readonly CancellationTokenSource _stopping = new();

    protected override void PreStart() => workers.Attach(Self);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case SubmitJob job:
                _table.Add(new Submission(job, Sender));
                break;
            case WorkersChanged changed:
                _table.SetWorkers(changed.Present);
                break;
            case JobFinished answer when _table.Finish(answer) is var (submission, ranOn):
                submission.ReplyTo.Tell(new JobOutcome(answer, ranOn.Name));
                break;
        }

        foreach (var (epoch, (job, _), node) in _table.Assign())
        {
            var offer = new OfferJob(epoch, job.Kind, job.Job);
            if (node.IsGateway)
                ownHost.RunAsync(offer, _stopping.Token).PipeTo(Self);
            else
                workers.Send(node, offer);
        }
    }

    protected override void PostStop() => _stopping.Cancel();

    private sealed record Submission(SubmitJob Job, IActorRef ReplyTo);
}

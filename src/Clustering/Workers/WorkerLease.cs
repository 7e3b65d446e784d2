using Akka.Actor;
using SwarmActors.Clustering.Leases;
using SwarmActors.Core.Behaviours;

namespace SwarmActors.Clustering.Workers;

/// <summary>A worker's side of its lease: one group of cars, which lasts as long as its epoch.</summary>
internal sealed class WorkerLease(IActorContext context, BehaviourCatalogue behaviours, TimeProvider time)
{
    private static readonly TimeSpan AskTimeout = TimeSpan.FromSeconds(1);

    private (long Epoch, IActorRef Group)? _lease;

    public bool IsActive => _lease is not null;

    public long? EpochOf(IActorRef group) => group.Equals(_lease?.Group) ? _lease?.Epoch : null;

    public Task<int> CountAsync() => _lease?.Group.Ask<int>(new CountCars(), AskTimeout) ?? Task.FromResult(0);

    /// <summary>Handles a message from the gateway, and returns the immediate reply, if any.</summary>
    public ILeaseMessage? Receive(ILeaseMessage message)
    {
        switch (message)
        {
            case RequestBatch when _lease is var (epoch, group) && epoch == message.Epoch:
                group.Tell(message);
                return null;
            case EndLease when message.Epoch == _lease?.Epoch:
                End();
                return null;
            case OfferLease offerLease:
                End();
                var catalogue = new BehaviourCatalogue([
                    .. offerLease.Behaviours.Select(behaviours.Find).OfType<BehaviourModel>(),
                ]);
                _lease = (
                    offerLease.Epoch,
                    context.ActorOf(Props.Create<CarGroupActor>(offerLease.Scenario, catalogue, time), $"cars-{offerLease.Epoch}")
                );
                return new LeaseAccepted(offerLease.Epoch);
            default:
                return null;
        }
    }

    private void End()
    {
        if (_lease is var (_, group))
            context.Stop(group);

        _lease = null;
    }
}

using Akka.Actor;
using SwarmActors.Agents.Hosting;
using SwarmActors.Core.Behaviours;

namespace SwarmActors.Clustering.Workers;

/// <summary>A worker's side of its lease: one group of cars, which lasts as long as its epoch.</summary>
internal sealed class Tenancy(IActorContext context, BehaviourCatalogue behaviours, TimeProvider time)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private (long Epoch, IActorRef Group)? _let;

    public bool IsLet => _let is not null;

    public long? EpochOf(IActorRef group) => group.Equals(_let?.Group) ? _let?.Epoch : null;

    public Task<int> CountAsync() => _let?.Group.Ask<int>(new Census(), Patience) ?? Task.FromResult(0);

    /// <summary>Gives what is to be said at once.</summary>
    public ILeaseMessage? Take(ILeaseMessage message)
    {
        switch (message)
        {
            case Questions when _let is var (epoch, group) && epoch == message.Epoch:
                group.Tell(message);
                return null;
            case Dismiss when message.Epoch == _let?.Epoch:
                End();
                return null;
            case Brief brief:
                End();
                var catalogue = new BehaviourCatalogue([.. brief.Behaviours.Select(behaviours.Find).OfType<BehaviourModel>()]);
                _let = (
                    brief.Epoch,
                    context.ActorOf(Props.Create<CarGroupActor>(brief.Scenario, catalogue, time), $"cars-{brief.Epoch}")
                );
                return new Briefed(brief.Epoch);
            default:
                return null;
        }
    }

    private void End()
    {
        if (_let is var (_, group))
            context.Stop(group);

        _let = null;
    }
}

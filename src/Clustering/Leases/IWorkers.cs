using Akka.Actor;
using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Setup;

namespace SwarmActors.Clustering.Leases;

/// <summary>The other nodes of a cluster, as a neighbourhood sees them. No call waits.</summary>
public interface IWorkers : ICluster
{
    /// <summary>The name of the gateway's node.</summary>
    string OwnName { get; }

    /// <summary>Whether the gateway's node takes a share of the cars. If not, it is only the last resort.</summary>
    bool TakesAShare { get; }

    /// <summary>From now on this actor gets what the workers send, and a <see cref="WorkersChanged"/> now and at each change.</summary>
    void Attach(IActorRef neighbourhood);

    /// <summary>Messages arrive in order. If one is lost, the worker's term ends.</summary>
    void Send(Worker worker, ILeaseMessage message);

    IRemoteCars ICluster.HostCars(
        Scenario scenario,
        BehaviourCatalogue behaviours,
        bool isRealTime,
        IActorContext neighbourhood,
        TimeProvider time,
        Action<object> deliver
    )
    {
        var here = neighbourhood.ActorOf(Props.Create<CarGroupActor>(scenario, behaviours, time), "cars");
        var leases = new LeaseTable(scenario, behaviours, this, isRealTime, requests => here.Tell(requests), deliver);
        Attach(neighbourhood.Self);
        return leases;
    }
}

/// <summary>A reachable node with the agents role.</summary>
/// <param name="Term">Numbers a stretch of unbroken contact. No two workers or stretches have the same.</param>
/// <param name="IsLeaving">It waits to be relieved of its cars.</param>
public sealed record Worker(string Name, long Term, bool IsLeaving = false);

public sealed record WorkersChanged(ImmutableArray<Worker> Present) : INoSerializationVerificationNeeded;

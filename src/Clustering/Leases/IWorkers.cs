using Akka.Actor;
using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Setup;

namespace SwarmActors.Clustering.Leases;

/// <summary>The other nodes of a cluster, as the neighbourhood actor uses them. No call blocks.</summary>
public interface IWorkers : ICluster
{
    /// <summary>The name of the gateway's node.</summary>
    string OwnName { get; }

    /// <summary>Whether the gateway's node hosts a share of the cars. If not, it hosts them only when no worker can.</summary>
    bool GatewayHostsCars { get; }

    /// <summary>
    /// From now on this actor gets what the workers send, and a <see cref="WorkersChanged"/> now and at each change.
    /// </summary>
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
        var localCars = neighbourhood.ActorOf(Props.Create<CarGroupActor>(scenario, behaviours, time), "cars");
        var leases = new LeaseTable(scenario, behaviours, this, isRealTime, requests => localCars.Tell(requests), deliver);
        Attach(neighbourhood.Self);
        return leases;
    }
}

/// <summary>A reachable node with the agents role.</summary>
/// <param name="Term">Identifies a period of unbroken contact. It is unique across workers and periods.</param>
/// <param name="IsLeaving">The worker is waiting for its cars to be moved, so that it can leave.</param>
public sealed record Worker(string Name, long Term, bool IsLeaving = false)
{
    // No worker has this term.
    private const long GatewayTerm = -1;

    internal bool IsGateway => Term == GatewayTerm;

    /// <summary>The gateway's own node, as a host of cars or jobs.</summary>
    internal static Worker Gateway(string name) => new(name, GatewayTerm);
}

/// <summary>The workers that can now be given cars.</summary>
public sealed record WorkersChanged(ImmutableArray<Worker> Present) : INoSerializationVerificationNeeded;

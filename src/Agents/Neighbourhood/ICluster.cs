using Akka.Actor;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Neighbourhood;

/// <summary>The nodes on which a run's cars may live.</summary>
public interface ICluster
{
    /// <param name="neighbourhood">It gets the nodes' messages, and passes them on to <see cref="IRemoteCars.Take"/>.</param>
    /// <param name="deliver">Is given each reply and crash of a car, as if its actor were in this process.</param>
    IRemoteCars HostCars(
        Scenario scenario,
        BehaviourCatalogue behaviours,
        bool isRealTime,
        IActorContext neighbourhood,
        TimeProvider time,
        Action<object> deliver
    );
}

/// <summary>One neighbourhood's cars on a cluster. No call waits.</summary>
public interface IRemoteCars
{
    /// <summary>False until the first tick can be shared among all the nodes that are there.</summary>
    bool AreReady { get; }

    /// <summary>Takes a message that the neighbourhood has got. Any that is not from the cluster is ignored.</summary>
    void Take(object message);

    /// <summary>Settles which node hosts each car in this tick, and gives what changed.</summary>
    ImmutableArray<Disruption> Open(int tick, Scenario scenario);

    /// <summary>Adds a message to the batch of the car's node.</summary>
    void Send(int car, object message);

    /// <summary>Sends each node its batch.</summary>
    void Flush();

    void EndAll();
}

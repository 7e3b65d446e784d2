using Akka.Actor;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents;

/// <summary>
/// The dispatcher that gives an actor a thread of its own. In real time the run, the gateway with its guard, the neighbourhood
/// and each moving body have one, so that code which hangs holds up nothing else. Lockstep has no deadline to keep, and is
/// faster on the thread pool.
/// </summary>
public static class OwnThread
{
    private const string Dispatcher = "swarm.own-thread";

    // Beyond this many moving bodies, switching between their threads would take much of a tick.
    private const int MostBodies = 128;

    public const string Settings = Dispatcher + " { type = PinnedDispatcher }";

    public static Props OnOwnThread(this Props props, bool isWanted = true) =>
        isWanted ? props.WithDispatcher(Dispatcher) : props;

    /// <summary>Whether each moving body has a thread of its own. If not, they share the thread pool.</summary>
    public static bool IsForBodies(Scenario scenario, bool isRealTime) => isRealTime && scenario.Movers <= MostBodies;
}

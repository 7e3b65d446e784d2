using Akka.Actor;
using SwarmActors.Agents.Batching;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Dispatch;

/// <summary>
/// Which threads an actor runs on. In real time the control loop and the bodies each have a dispatcher of their own, on
/// which code that hangs holds up nothing else. Lockstep has no deadline to keep, and is faster on the thread pool.
/// </summary>
public static class RunDispatchers
{
    public const string Planner = "swarm.planner-dispatcher";

    internal const string Control = "swarm.control-dispatcher";
    private const string RealTimeBodies = "swarm.real-time-body-dispatcher";

    // In a larger crowd, a message for each car would take much of a tick.
    private const int MostUnbatchedBodies = 128;

    public static string Settings { get; } =
        $$"""
            {{Planner}} { type = PinnedDispatcher }
            {{Control}} { type = Dispatcher, executor = "{{typeof(ElasticExecutor).AssemblyQualifiedName}}" }
            {{RealTimeBodies}} { type = Dispatcher, executor = "{{typeof(ElasticExecutor).AssemblyQualifiedName}}" }
            """;

    /// <summary>For the run, the gateway with its guard, and the neighbourhood.</summary>
    public static Props AsControl(this Props props, bool isRealTime) =>
        props.WithDispatcher(isRealTime ? Control : InlineExecutor.Dispatcher);

    public static Props AsBody(this Props props, Scenario scenario, bool isRealTime) =>
        isRealTime && !IsBatched(scenario) ? props.WithDispatcher(RealTimeBodies) : props;

    /// <summary>Whether the crowd is so large that its cars run on the thread pool, and share one request where they can.</summary>
    public static bool IsBatched(Scenario scenario) => scenario.Movers > MostUnbatchedBodies;
}

using Akka.Configuration;
using Akka.Dispatch;

namespace SwarmActors.Agents.Dispatch;

/// <summary>
/// The executor of the two real-time dispatchers. The control loop's mailboxes go before the bodies'. Both use one
/// <see cref="ElasticThreadPool"/>, since waking another thread for the cars and again for their answers adds 0.1 ms to a tick.
/// </summary>
public sealed class ElasticExecutor(Config config, IDispatcherPrerequisites prerequisites)
    : ExecutorServiceConfigurator(config, prerequisites)
{
    private static readonly ElasticThreadPool Pool = new();

    public override ExecutorService Produce(string id) => new Executor(id, isUrgent: id == RunDispatchers.Control);

    private sealed class Executor(string id, bool isUrgent) : ExecutorService(id)
    {
        public override void Execute(IRunnable run) => Pool.Enqueue(run, isUrgent);

        // Idle threads end by themselves.
        public override void Shutdown() { }
    }
}

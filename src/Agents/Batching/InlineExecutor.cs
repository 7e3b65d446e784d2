using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;

namespace SwarmActors.Agents.Batching;

/// <summary>
/// The dispatcher of bodies. It uses the thread pool, except that an idle actor which gets a message through
/// <see cref="Tell"/> runs at once, on the sender's thread. Handing a mailbox to another core costs more than a car's whole step.
/// </summary>
public sealed class InlineExecutor(Config config, IDispatcherPrerequisites prerequisites)
    : ExecutorServiceConfigurator(config, prerequisites)
{
    public const string Dispatcher = "swarm.body-dispatcher";

    [ThreadStatic]
    private static bool _runsInline;

    public static string Settings { get; } =
        $$"""
            {{Dispatcher}} {
              type = Dispatcher
              executor = "{{typeof(InlineExecutor).AssemblyQualifiedName}}"
              mailbox-type = "{{typeof(CompactMailbox).AssemblyQualifiedName}}"
            }
            """;

    public override ExecutorService Produce(string id) => new Executor(id);

    internal static void Tell(IActorRef actor, object message)
    {
        _runsInline = true;
        actor.Tell(message, ActorRefs.NoSender);
        _runsInline = false;
    }

    private sealed class Executor(string id) : ExecutorService(id)
    {
        public override void Execute(IRunnable run)
        {
            if (!_runsInline)
            {
                ThreadPool.UnsafeQueueUserWorkItem(run, preferLocal: false);
                return;
            }

            _runsInline = false;
            run.Run();
        }

        public override void Shutdown() { }
    }
}

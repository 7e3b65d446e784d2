using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using SwarmActors.Agents.Dispatch;

namespace SwarmActors.Agents.Batching;

/// <summary>
/// The dispatcher of bodies, and in lockstep of the control loop. It uses the thread pool, except that an idle actor which gets a
/// message through <see cref="Tell"/> or <see cref="CallingThread"/> runs on the sender's thread. Handing a mailbox to another core
/// costs more than a car's whole step.
/// </summary>
public sealed class InlineExecutor(Config config, IDispatcherPrerequisites prerequisites)
    : ExecutorServiceConfigurator(config, prerequisites)
{
    public const string Dispatcher = "swarm.body-dispatcher";

    // A run stays on one core's queue, where an idle core can still take it. After so many mailboxes one goes to the back of the
    // pool's global queue, so that other work has its turn.
    private const int LocalTurns = 1024;

    [ThreadStatic]
    private static bool _runsInline;

    [ThreadStatic]
    private static uint _scheduled;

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
            if (_runsInline)
            {
                _runsInline = false;
                run.Run();
            }
            else if (!CallingThread.TryEnqueue(run))
            {
                ThreadPool.UnsafeQueueUserWorkItem(run, preferLocal: ++_scheduled % LocalTurns != 0);
            }
        }

        public override void Shutdown() { }
    }
}

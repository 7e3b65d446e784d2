using Akka.Actor;
using Akka.Dispatch;

namespace SwarmActors.Agents.Dispatch;

/// <summary>
/// Runs the actors of a lockstep run on the thread that steps it. Waking another thread costs more than a small run's whole tick.
/// Each actor keeps its mailbox and supervision, and one that is busy on another thread carries on there.
/// </summary>
public static class CallingThread
{
    [ThreadStatic]
    private static Queue<IRunnable>? _mailboxes;

    [ThreadStatic]
    private static bool _isRunning;

    /// <summary>Sends a message, and then runs every idle actor that it leads to, one after another. No actor may call this.</summary>
    public static void TellAndRun(IActorRef actor, object message)
    {
        _mailboxes ??= [];
        _isRunning = true;
        try
        {
            actor.Tell(message, ActorRefs.NoSender);
            while (_mailboxes.TryDequeue(out var mailbox))
                mailbox.Run();
        }
        finally
        {
            _isRunning = false;
        }
    }

    /// <summary>False unless this thread is in <see cref="TellAndRun"/>.</summary>
    internal static bool TryEnqueue(IRunnable mailbox)
    {
        if (_isRunning)
            _mailboxes!.Enqueue(mailbox);
        return _isRunning;
    }
}

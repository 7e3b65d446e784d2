using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;

namespace SwarmActors.Agents.Batching;

/// <summary>
/// The mailbox of a body, which seldom holds more than one message. Akka's own takes over a kilobyte, and with thousands of
/// cars every cache line of it is a miss.
/// </summary>
public sealed class CompactMailbox(Settings settings, Config config)
    : MailboxType(settings, config),
        IProducesMessageQueue<CompactMailbox.Messages>
{
    public override IMessageQueue Create(IActorRef owner, ActorSystem system) => new Messages();

    public sealed class Messages : IMessageQueue, IUnboundedMessageQueueSemantics
    {
        private SpinLock _lock = new(enableThreadOwnerTracking: false);
        private Envelope _first;
        private Queue<Envelope>? _rest;
        private volatile int _count;

        public bool HasMessages => _count > 0;

        public int Count => _count;

        public void Enqueue(IActorRef receiver, Envelope envelope)
        {
            var isLocked = false;
            _lock.Enter(ref isLocked);
            if (_count == 0)
                _first = envelope;
            else
                (_rest ??= []).Enqueue(envelope);

            _count++;

            // The fence keeps the sender from reading the mailbox's state before its message shows, and losing the wake-up.
            _lock.Exit(useMemoryBarrier: true);
        }

        public bool TryDequeue(out Envelope envelope)
        {
            envelope = default;
            var isLocked = false;
            if (_count == 0)
                return false;

            _lock.Enter(ref isLocked);
            var isFound = _count > 0;
            if (isFound)
            {
                envelope = _first;
                _first = --_count > 0 ? _rest!.Dequeue() : default;
            }

            _lock.Exit(useMemoryBarrier: false);
            return isFound;
        }

        public void CleanUp(IActorRef owner, IMessageQueue deadletters)
        {
            while (TryDequeue(out var envelope))
                deadletters.Enqueue(owner, envelope);
        }
    }
}

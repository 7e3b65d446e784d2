using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Hosting;
using Akka.Persistence;
using Akka.Persistence.Journal;

namespace SwarmActors.Recording.Journal;

/// <summary>
/// An in-memory journal for many runs in one actor system. Akka's own never frees an event, even a deleted one, so thousands of
/// runs would not fit in it.
/// </summary>
public sealed class MemoryJournal : AsyncWriteJournal
{
    private static readonly ConcurrentDictionary<string, ImmutableList<IPersistentRepresentation>> Runs = [];

    public static AkkaConfigurationBuilder AddTo(AkkaConfigurationBuilder akka) =>
        akka.AddHocon(
            $$"""
            akka.actor.internal-dispatcher.executor = default-executor
            akka.persistence.journal.plugin = swarm.memory-journal
            swarm.memory-journal { class = "{{typeof(MemoryJournal).AssemblyQualifiedName}}", plugin-dispatcher = akka.actor.default-dispatcher }
            """,
            HoconAddMode.Prepend
        );

    /// <summary>Removes a run's events from the journal, and returns them.</summary>
    public static IEnumerable<IRunEvent> Take(string id) =>
        Runs.TryRemove(id, out var events) ? events.Select(stored => (IRunEvent)stored.Payload) : [];

    public override Task ReplayMessagesAsync(
        IActorContext context,
        string persistenceId,
        long fromSequenceNr,
        long toSequenceNr,
        long max,
        Action<IPersistentRepresentation> recoveryCallback
    )
    {
        foreach (
            var stored in EventsOf(persistenceId)
                .Where(stored => stored.SequenceNr >= fromSequenceNr && stored.SequenceNr <= toSequenceNr)
                .Take((int)Math.Min(max, int.MaxValue))
        )
        {
            recoveryCallback(stored);
        }
        return Task.CompletedTask;
    }

    public override Task<long> ReadHighestSequenceNrAsync(
        string persistenceId,
        long fromSequenceNr,
        CancellationToken cancellationToken
    ) => Task.FromResult(EventsOf(persistenceId) is [.., var last] ? last.SequenceNr : 0);

    protected override Task<IImmutableList<Exception>> WriteMessagesAsync(
        IEnumerable<AtomicWrite> messages,
        CancellationToken cancellationToken
    )
    {
        foreach (var write in messages)
        {
            var events = (IEnumerable<IPersistentRepresentation>)write.Payload;
            Runs[write.PersistenceId] = EventsOf(write.PersistenceId).AddRange(events);
        }

        // Akka takes null to mean that nothing was rejected.
        return Task.FromResult<IImmutableList<Exception>>(null!);
    }

    protected override Task DeleteMessagesToAsync(string persistenceId, long toSequenceNr, CancellationToken cancellationToken) =>
        Task.FromException(new NotSupportedException("A run's events are never deleted."));

    private static ImmutableList<IPersistentRepresentation> EventsOf(string id) => Runs.GetValueOrDefault(id, []);
}

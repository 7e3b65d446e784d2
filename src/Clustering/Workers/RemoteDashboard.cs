using System.Collections.Concurrent;
using Akka.Actor;
using SwarmActors.Clustering.Wire;
using SwarmActors.Core.Viewing;

namespace SwarmActors.Clustering.Workers;

/// <summary>The gateway's dashboard, on another node. It only passes messages on, so a page here is the same as one there.</summary>
public sealed class RemoteDashboard(TimeProvider time) : IStudio
{
    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<int, Page> _pages = [];
    private volatile IActorRef? _endpoint;
    private int _opened;

    /// <summary>The worker's endpoint while that is in a cluster.</summary>
    internal IActorRef? Endpoint
    {
        set => _endpoint = value;
    }

    public IViewer Admit()
    {
        var number = Interlocked.Increment(ref _opened);
        return _pages[number] = new Page(this, number, time);
    }

    internal void Take(PageUpdate update) => _pages.GetValueOrDefault(update.Page)?.Arrived.Enqueue(update.Packets);

    private void Send(IPageMessage message) => _endpoint?.Tell(message, ActorRefs.NoSender);

    private sealed class Page(RemoteDashboard dashboard, int number, TimeProvider time) : IViewer
    {
        private long? _askedAt;

        /// <summary>The next is asked for only when one is taken, so they do not pile up.</summary>
        public ConcurrentQueue<IReadOnlyList<byte[]>> Arrived { get; } = [];

        public void Hear(string message) => dashboard.Send(new PageMessage(number, message));

        public IReadOnlyList<byte[]> Update()
        {
            if (dashboard._endpoint is null)
                return [IViewer.Idle];

            if (
                (Arrived.TryDequeue(out var update) && Arrived.IsEmpty)
                || _askedAt is not { } asked
                || time.GetElapsedTime(asked) > Retry
            )
            {
                _askedAt = time.GetTimestamp();
                dashboard.Send(new PageUpdateRequest(number));
            }

            return update ?? [];
        }

        public void Dispose()
        {
            dashboard._pages.TryRemove(number, out _);
            dashboard.Send(new PageClosed(number));
        }
    }
}

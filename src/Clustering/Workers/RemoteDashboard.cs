using System.Collections.Concurrent;
using Akka.Actor;
using SwarmActors.Clustering.Wire;
using SwarmActors.Core.Viewing;

namespace SwarmActors.Clustering.Workers;

/// <summary>
/// A proxy for the gateway's dashboard on another node. It only relays messages, so pages behave the same on both nodes.
/// </summary>
public sealed class RemoteDashboard(TimeProvider time) : IStudio
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<int, RemotePageViewer> _pages = [];
    private volatile IActorRef? _endpoint;
    private int _lastPageNumber;

    /// <summary>The worker's endpoint actor while the worker is in a cluster; otherwise null.</summary>
    internal IActorRef? Endpoint
    {
        set => _endpoint = value;
    }

    public IViewer Admit()
    {
        var number = Interlocked.Increment(ref _lastPageNumber);
        return _pages[number] = new RemotePageViewer(this, number, time);
    }

    internal void Receive(PageUpdate update) => _pages.GetValueOrDefault(update.Page)?.Updates.Enqueue(update.Packets);

    private void Send(IPageMessage message) => _endpoint?.Tell(message, ActorRefs.NoSender);

    private sealed class RemotePageViewer(RemoteDashboard dashboard, int number, TimeProvider time) : IViewer
    {
        private long? _requestedAt;

        /// <summary>The next update is requested only when one is dequeued, so they do not pile up.</summary>
        public ConcurrentQueue<IReadOnlyList<byte[]>> Updates { get; } = [];

        public void Hear(string message) => dashboard.Send(new PageMessage(number, message));

        public IReadOnlyList<byte[]> Update()
        {
            if (dashboard._endpoint is null)
                return [IViewer.Idle];

            if (
                (Updates.TryDequeue(out var update) && Updates.IsEmpty)
                || _requestedAt is not { } requestedAt
                || time.GetElapsedTime(requestedAt) > RetryInterval
            )
            {
                _requestedAt = time.GetTimestamp();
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

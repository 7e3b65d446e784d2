using Akka.Actor;
using Microsoft.Extensions.Time.Testing;
using SwarmActors.Clustering.Leases;
using SwarmActors.Clustering.Wire;
using SwarmActors.Clustering.Workers;
using SwarmActors.Core.Behaviours;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Tests.Clusters;

/// <summary>
/// A cluster in virtual time. Its workers have real car groups, and every message goes through the wire format. The clock beats
/// when every worker that is not frozen has replied.
/// </summary>
internal sealed class FakeWorkers(ActorSystem system, BehaviourCatalogue behaviours) : IWorkers, IDisposable
{
    private static long _lastTerm;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Node> _nodes = [];
    private readonly ManualClock _clock = new();
    private IActorRef _neighbourhood = ActorRefs.Nobody;
    private int _pendingMessages;
    private int _dueTick = -1;
    private int _lastBeatTick = -1;

    public string OwnName => "gateway";

    public bool GatewayHostsCars { get; set; }

    /// <summary>Every message sent in either direction, in order.</summary>
    public List<(string Node, ILeaseMessage Message)> Log { get; } = [];

    /// <summary>Alters the messages that a worker sends.</summary>
    public Func<string, ILeaseMessage, ILeaseMessage> Tamper { get; set; } = (_, message) => message;

    public static async Task<FakeWorkers> WithAsync(params string[] names)
    {
        var workers = new FakeWorkers((await TestEngine.Engine).System, BehaviourCatalogue.BuiltIn);
        Array.ForEach(names, workers.Join);
        return workers;
    }

    /// <param name="script">What is to happen after which tick.</param>
    public RunOptions Options(bool realTime, params (int Tick, Action Act)[] script) =>
        new()
        {
            Workers = this,
            Clock = realTime ? _clock : null,
            Watch = (frame, _) =>
            {
                foreach (var (_, act) in script.Where(step => step.Tick == frame.Tick))
                    act();

                BeatAfter(frame.Tick);
            },
        };

    public void Join(string name) =>
        Change(() =>
            _nodes[name] = new Node(
                new Worker(name, Interlocked.Increment(ref _lastTerm)),
                system.ActorOf(Props.Create<NodeActor>(this, name, behaviours))
            )
        );

    public void Leave(string name) => Change(() => _nodes[name].Worker = _nodes[name].Worker with { IsLeaving = true });

    /// <summary>Removes a worker, as the cluster does when it is unreachable.</summary>
    public void Remove(string name) => Change(() => _nodes[name].IsPresent = false);

    /// <summary>The worker reads no messages from now on, but stays a cluster member.</summary>
    public void Freeze(string name) => Change(() => _nodes[name].Unread = []);

    public void Wake(string name) =>
        Change(() =>
        {
            var unread = _nodes[name].Unread!;
            _nodes[name].Unread = null;
            unread.ForEach(message => Deliver(_nodes[name], message));
        });

    /// <summary>From now on each of its answers comes a tick late.</summary>
    public void SlowDown(string name) => Change(() => _nodes[name].IsSlow = true);

    public void SpeedUp(string name) => Change(() => _nodes[name].IsSlow = false);

    public void Attach(IActorRef neighbourhood) => Change(() => _neighbourhood = neighbourhood);

    public void Send(Worker worker, ILeaseMessage message)
    {
        lock (_lock)
        {
            var node = _nodes[worker.Name];
            Log.Add((worker.Name, message = RoundTrip(message)));
            if (node.DelayedReply is { } late)
                _neighbourhood.Tell(late);

            node.DelayedReply = null;
            if (node.Unread is null)
                Deliver(node, message);
            else
                node.Unread.Add(message);

            if ((node.Unread is not null || node.IsSlow) && message is RequestBatch { Requests.IsEmpty: false } unanswered)
            {
                // Another node's batch for this tick may be about to follow.
                var tick = unanswered.Tick;
                _neighbourhood.Ask<ActorIdentity>(new Identify(tick)).ContinueWith(_ => BeatAfter(tick), TaskScheduler.Default);
            }
        }
    }

    public void Dispose()
    {
        _clock.Dispose();
        foreach (var node in _nodes.Values)
            system.Stop(node.Actor);
    }

    private static ILeaseMessage RoundTrip(ILeaseMessage message)
    {
        var from = new MessageChunker();
        var to = new MessageChunker();
        return (ILeaseMessage)from.Pack(message).Select(to.Unpack).ToList()[^1]!;
    }

    private void Deliver(Node node, ILeaseMessage message)
    {
        _pendingMessages++;
        node.Actor.Tell(message, ActorRefs.NoSender);
    }

    private void ReceiveFromNode(string name, ILeaseMessage? message)
    {
        lock (_lock)
        {
            if (message is not null)
                Log.Add((name, message = RoundTrip(Tamper(name, message))));

            if (message is ReplyBatch && _nodes[name].IsSlow)
                _nodes[name].DelayedReply = message;
            else if (message is not null)
                _neighbourhood.Tell(message);

            _pendingMessages--;
            BeatAfter(_dueTick);
        }
    }

    private void BeatAfter(int tick)
    {
        lock (_lock)
        {
            _dueTick = Math.Max(_dueTick, tick);
            if (_pendingMessages > 0 || _dueTick == _lastBeatTick)
                return;

            _lastBeatTick = _dueTick;
            _clock.Beat();
        }
    }

    private void Change(Action change)
    {
        lock (_lock)
        {
            change();
            _neighbourhood.Tell(new WorkersChanged([.. _nodes.Values.Where(node => node.IsPresent).Select(node => node.Worker)]));
        }
    }

    private sealed class Node(Worker worker, IActorRef actor)
    {
        public Worker Worker { get; set; } = worker;

        public IActorRef Actor => actor;

        public bool IsPresent { get; set; } = true;

        public bool IsSlow { get; set; }

        public List<ILeaseMessage>? Unread { get; set; }

        public ILeaseMessage? DelayedReply { get; set; }
    }

    /// <summary>
    /// A fake worker. It finishes each message before the next, so that after a freeze it replies to every queued request.
    /// </summary>
    private sealed class NodeActor(FakeWorkers workers, string name, BehaviourCatalogue behaviours) : UntypedActor
    {
        private readonly WorkerLease _workerLease = new(Context, behaviours, new FakeTimeProvider());
        private readonly Queue<ILeaseMessage> _waiting = [];
        private bool _awaitsReplies;

        protected override void OnReceive(object message)
        {
            if (message is ReplyBatch replies)
            {
                _awaitsReplies = false;
                workers.ReceiveFromNode(name, replies);
            }
            else
            {
                _waiting.Enqueue((ILeaseMessage)message);
            }

            while (!_awaitsReplies && _waiting.TryDequeue(out var next))
            {
                var reply = _workerLease.Receive(next);
                _awaitsReplies = next is RequestBatch requests && requests.Requests.Length + requests.ToCrash.Length > 0;
                if (!_awaitsReplies)
                    workers.ReceiveFromNode(name, reply);
            }
        }
    }
}

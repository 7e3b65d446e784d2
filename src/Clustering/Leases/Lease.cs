using SwarmActors.Agents.Bodies;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Setup;

namespace SwarmActors.Clustering.Leases;

/// <summary>
/// One node's right to host cars, for one epoch. It collects a tick's requests into a batch, and accepts only replies to
/// requests that are still outstanding. So a car never has two hosts, whatever its previous host still sends.
/// </summary>
/// <param name="initialScenario">The scenario that the node starts from.</param>
internal sealed class Lease(Worker node, Scenario initialScenario, ImmutableArray<Body> bodies, Action<ILeaseMessage> send)
{
    // Taken from Credit for a late batch, so that it grows only while more than nine batches in ten are on time.
    private const int LatePenalty = 9;

    private static long _lastEpoch;

    // By car, the tick whose reply is outstanding.
    private readonly Dictionary<int, int> _outstanding = [];
    private readonly Dictionary<int, (ImmutableArray<int> Near, CarProgress? Progress)> _cachedOnNode = [];
    private readonly List<CarRequest> _requests = [];
    private readonly List<int> _toCrash = [];
    private readonly List<int> _released = [];
    private Scenario _lastSentScenario = initialScenario;
    private Earshot? _earshot;

    // Kept until a car's neighbour list changes, or another car is parked.
    private (ImmutableArray<int> Included, ImmutableArray<int> Parked)? _readable;
    private int? _behindSince;
    private int _tick;

    public long Epoch { get; } = Interlocked.Increment(ref _lastEpoch);

    public Worker Node { get; set; } = node;

    public LeaseState State { get; set; }

    /// <summary>The cars that it hosts.</summary>
    public SortedSet<int> Cars { get; } = [];

    /// <summary>The number of batches answered within their tick, less <see cref="LatePenalty"/> for each that was not.</summary>
    public int Credit { get; private set; }

    /// <summary>Ticks since the first batch that was not answered in time, with none in time after it.</summary>
    public int TicksBehind => _tick - _behindSince ?? 0;

    public IEnumerable<NoAnswer> Outstanding => _outstanding.Select(request => new NoAnswer(request.Value, request.Key));

    public bool HasOutstanding => _outstanding.Count > 0;

    public bool IsOutstanding(int car) => _outstanding.ContainsKey(car);

    public bool HasCached(int car) => _cachedOnNode.ContainsKey(car);

    public void Open(int tick) => _tick = tick;

    public void AddRequest(int car, TickRequest perceive)
    {
        var near = perceive.Earshot.Candidates;
        var cached = _cachedOnNode.GetValueOrDefault(car);
        _requests.Add(
            new CarRequest(
                car,
                perceive.Tick,
                perceive.Self,
                near == cached.Near ? (ImmutableArray<int>?)null : near,
                perceive.Resume,
                perceive.Plan,
                perceive.Garbage,
                perceive.Explains,
                perceive.Remembers,
                perceive.LostTicks
            )
        );
        _cachedOnNode[car] = (near, perceive.Resume ?? cached.Progress);
        _outstanding[car] = perceive.Tick;
        _earshot = perceive.Earshot;
        if (near != cached.Near)
            _readable = null;
    }

    public void InjectCrash(int car)
    {
        _toCrash.Add(car);
        _outstanding[car] = _tick;
    }

    public void Release(int car)
    {
        _cachedOnNode.Remove(car);
        _released.Add(car);
    }

    public void ReleaseAll()
    {
        _released.AddRange(_cachedOnNode.Keys);
        _cachedOnNode.Clear();
    }

    /// <summary>
    /// Sends the tick's batch. An empty batch signals to a node with outstanding replies that their deadline has passed.
    /// </summary>
    public void Flush(Scenario scenario, bool hasDeadline)
    {
        if (_outstanding.Count + _released.Count == 0)
            return;

        if (_requests.Count + _toCrash.Count > 0)
            _behindSince ??= _tick;

        send(
            new RequestBatch(
                Epoch,
                _tick,
                _earshot is { } earshot ? ExcerptOf(earshot, scenario) : BoardExcerpt.Empty,
                _earshot?.Parked ?? [],
                [.. _requests],
                [.. _toCrash],
                [.. _released],
                ScenarioChanges.Between(_lastSentScenario, _lastSentScenario = scenario)
            )
            {
                HasDeadline = hasDeadline,
            }
        );
        _requests.Clear();
        _toCrash.Clear();
        _released.Clear();
        _earshot = null;
    }

    /// <summary>
    /// Returns the replies to outstanding requests, in the form in which the car actors sent them. Others are dropped.
    /// </summary>
    public List<IReply> AcceptReplies(ReplyBatch batch)
    {
        var replies = new List<IReply>(batch.Replies.Length);
        var isInTime = false;
        foreach (var (car, tick, position, velocity, team, command, progress, insight) in batch.Replies)
        {
            if (!TryComplete(car, tick))
                continue;

            if (progress is not null)
                _cachedOnNode[car] = (_cachedOnNode[car].Near, progress);

            replies.Add(
                new BodyAnswered(
                    tick,
                    Announcement.Of(bodies[car], tick + 1, new BodyState(position, Heading: 0, velocity), team),
                    command,
                    _cachedOnNode[car].Progress,
                    insight
                )
            );
        }

        replies.AddRange(batch.NoAnswers.Where(noAnswer => TryComplete(noAnswer.Body, noAnswer.Tick)));
        if (isInTime)
        {
            Credit += HasOutstanding ? 0 : 1;
            _behindSince = null;
        }
        else
        {
            Credit = Math.Max(0, Credit - LatePenalty);
        }
        return replies;

        bool TryComplete(int car, int tick)
        {
            if (!_outstanding.TryGetValue(car, out var requestedTick) || requestedTick != tick)
                return false;

            isInTime |= tick == _tick;
            return _outstanding.Remove(car);
        }
    }

    private BoardExcerpt ExcerptOf(Earshot earshot, Scenario scenario)
    {
        // Nothing is serialized for the gateway's own node, whose cars read the board itself.
        if (Node.IsGateway)
            return new BoardExcerpt(earshot.Board, Included: []);

        if (_readable is not var (included, parked) || parked != earshot.Parked)
        {
            var cars = _cachedOnNode.Select(car => (car.Key, car.Value.Near));
            included = BoardExcerpt.ReadBy(cars, scenario, earshot.Parked, earshot.Board.Length);
            _readable = (included, earshot.Parked);
        }

        return new BoardExcerpt(earshot.Board, included);
    }
}

/// <summary>The stages that a lease goes through, in order.</summary>
internal enum LeaseState
{
    /// <summary>The node has been sent the scenario, and has not accepted yet.</summary>
    Offered,

    /// <summary>The node gets copies of other nodes' requests, until it has shown that it replies on time.</summary>
    Probation,

    /// <summary>The node may host cars, and its replies are used.</summary>
    Hosting,
}

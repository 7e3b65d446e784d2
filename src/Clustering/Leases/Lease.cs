using SwarmActors.Agents.Bodies;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Setup;

namespace SwarmActors.Clustering.Leases;

/// <summary>
/// One node's right to answer for cars, for one epoch. It gathers a tick's questions into a batch, and lets through only the
/// answers that the node still owes. So a car never has two hosts, whatever its old one goes on to say.
/// </summary>
/// <param name="briefed">The scenario that the node starts from.</param>
internal sealed class Lease(Worker node, Scenario briefed, ImmutableArray<Body> bodies, Action<ILeaseMessage> send)
{
    // So a node's credit grows only while more than nine batches in ten are in time.
    private const int CostOfLateness = 9;

    private static long _epochs;

    // By car, the tick that it is to answer for.
    private readonly Dictionary<int, int> _outstanding = [];
    private readonly Dictionary<int, (ImmutableArray<int> Near, CarProgress? Progress)> _known = [];
    private readonly List<CarRequest> _asked = [];
    private readonly List<int> _toCrash = [];
    private readonly List<int> _released = [];
    private Scenario _told = briefed;
    private Earshot? _earshot;
    private int? _behindSince;
    private int _tick;

    public long Epoch { get; } = Interlocked.Increment(ref _epochs);

    public Worker Node { get; set; } = node;

    public LeaseState State { get; set; }

    /// <summary>The cars that it hosts.</summary>
    public SortedSet<int> Cars { get; } = [];

    /// <summary>The batches that were answered within their tick, less several for each that was not.</summary>
    public int Credit { get; private set; }

    /// <summary>Ticks since the first batch that was not answered in time, with none in time after it.</summary>
    public int TicksBehind => _tick - _behindSince ?? 0;

    public IEnumerable<NoAnswer> Outstanding => _outstanding.Select(debt => new NoAnswer(debt.Value, debt.Key));

    public bool HasOutstanding => _outstanding.Count > 0;

    public bool IsOutstanding(int car) => _outstanding.ContainsKey(car);

    public bool Knows(int car) => _known.ContainsKey(car);

    public void Open(int tick) => _tick = tick;

    public void Ask(int car, Perceive perceive)
    {
        var near = perceive.Earshot.Candidates;
        var known = _known.GetValueOrDefault(car);
        _asked.Add(
            new CarRequest(
                car,
                perceive.Tick,
                perceive.Self,
                near == known.Near ? (ImmutableArray<int>?)null : near,
                perceive.Resume,
                perceive.Plan,
                perceive.Garbage,
                perceive.Explains,
                perceive.Remembers,
                perceive.LostTicks
            )
        );
        _known[car] = (near, perceive.Resume ?? known.Progress);
        _outstanding[car] = perceive.Tick;
        _earshot = perceive.Earshot;
    }

    public void InjectCrash(int car)
    {
        _toCrash.Add(car);
        _outstanding[car] = _tick;
    }

    public void Release(int car)
    {
        _known.Remove(car);
        _released.Add(car);
    }

    public void ReleaseAll()
    {
        _released.AddRange(_known.Keys);
        _known.Clear();
    }

    /// <summary>Sends the tick's batch. An empty one tells a node that owes answers that their deadline has passed.</summary>
    public void Flush(Scenario scenario, bool hasDeadline)
    {
        if (_outstanding.Count + _released.Count == 0)
            return;

        if (_asked.Count + _toCrash.Count > 0)
            _behindSince ??= _tick;

        send(
            new RequestBatch(
                Epoch,
                _tick,
                _earshot?.Board ?? [],
                _earshot?.Parked ?? [],
                [.. _asked],
                [.. _toCrash],
                [.. _released],
                ScenarioChanges.Between(_told, _told = scenario)
            )
            {
                HasDeadline = hasDeadline,
            }
        );
        _asked.Clear();
        _toCrash.Clear();
        _released.Clear();
        _earshot = null;
    }

    /// <summary>The replies that were owed, as the cars' actors gave them.</summary>
    public List<IReply> Take(ReplyBatch answers)
    {
        var replies = new List<IReply>(answers.Given.Length);
        var isInTime = false;
        foreach (var (car, tick, position, velocity, team, command, progress, insight) in answers.Given)
        {
            if (!Settle(car, tick))
                continue;

            if (progress is not null)
                _known[car] = (_known[car].Near, progress);

            replies.Add(
                new Answered(
                    tick,
                    Announcement.Of(bodies[car], tick + 1, new BodyState(position, Heading: 0, velocity), team),
                    command,
                    _known[car].Progress,
                    insight
                )
            );
        }

        replies.AddRange(answers.NoAnswers.Where(forfeit => Settle(forfeit.Body, forfeit.Tick)));
        (Credit, _behindSince) = isInTime
            ? (Credit + (HasOutstanding ? 0 : 1), null)
            : (Math.Max(0, Credit - CostOfLateness), _behindSince);
        return replies;

        bool Settle(int car, int tick)
        {
            if (!_outstanding.TryGetValue(car, out var owed) || owed != tick)
                return false;

            isInTime |= tick == _tick;
            return _outstanding.Remove(car);
        }
    }
}

internal enum LeaseState
{
    /// <summary>It has been sent the scenario.</summary>
    Offered,

    /// <summary>It is asked copies of other nodes' questions, until it has shown that it answers in time.</summary>
    Probation,

    Hosting,
}

using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Planning;

/// <summary>
/// The plans that cars are waiting for. A plan is due in the tick after it was asked for, and each tick that it is late is
/// noted, so a replay can hand it over at the same moment.
/// </summary>
internal sealed class PendingPlans(Scenario scenario, Action<MakePlan> requestPlan)
{
    private readonly SortedDictionary<int, (long Id, PlanRequest Request, ImmutableArray<Vec2>? Plan)> _pending = [];
    private readonly Dictionary<int, ImmutableArray<Vec2>> _delivered = [];
    private long _requested;

    /// <summary>How many plans have come back, wanted or not.</summary>
    public long Made { get; private set; }

    /// <summary>The fixed ones, as they stand now.</summary>
    public ImmutableArray<ObstacleSpec> Obstacles { get; set; } = scenario.Obstacles;

    /// <summary>Whether every plan that is due in this round has been made.</summary>
    public bool AreReadyFor(OpenRound round) => _pending.All(car => car.Value.Plan is not null || IsHeldBack(car.Key, round));

    /// <summary>Settles which plans are handed over in this round, and gives the ones that are late.</summary>
    public IEnumerable<Disruption> Open(OpenRound round)
    {
        _delivered.Clear();
        if (_pending.Count == 0)
            return [];

        foreach (var (car, (_, _, plan)) in _pending)
        {
            if (plan is { } waypoints && !IsHeldBack(car, round))
                _delivered[car] = waypoints;
        }

        return _pending.Keys.Except(_delivered.Keys).Select(car => new Disruption(car, DisruptionKind.PlanLate));
    }

    public ImmutableArray<Vec2>? DeliveredTo(int car) =>
        _delivered.Count > 0 && _delivered.TryGetValue(car, out var plan) ? plan : null;

    /// <summary>
    /// Requests the plan that a car's accepted answer asks for, or withdraws one that it no longer wants.
    /// A plan is kept until the car's answer shows that it got it.
    /// </summary>
    public void Update(int car, PlanRequest? request, Earshot earshot)
    {
        if (request is null || scenario.Cars[car].Planner is not { } planner)
        {
            _pending.Remove(car);
        }
        else if (request != _pending.GetValueOrDefault(car).Request)
        {
            _pending[car] = (++_requested, request, null);
            requestPlan(new MakePlan(_requested, car, planner, request, Obstacles, earshot.MovingObstacles(scenario)));
        }
    }

    /// <summary>A plan whose request has been replaced or withdrawn is dropped.</summary>
    public void Take(PlanMade made)
    {
        Made++;
        if (_pending.TryGetValue(made.Car, out var pending) && pending.Id == made.Id)
            _pending[made.Car] = pending with { Plan = made.Waypoints };
    }

    private static bool IsHeldBack(int car, OpenRound round) =>
        round.Imposed.Contains(new Disruption(car, DisruptionKind.PlanLate));
}

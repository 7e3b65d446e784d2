using SwarmActors.Core.Bodies;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Core.Faults;

/// <summary>Says what strikes whom in each tick. That follows from the scenario and the tick alone.</summary>
public sealed class FaultPlan(Scenario scenario)
{
    private readonly (Fault Fault, ImmutableArray<int> Ids)[] _faults =
    [
        .. scenario.Faults.Select(fault => (fault, TargetsOf(fault, scenario))),
    ];

    /// <summary>The name and id of all that a kind of fault can strike.</summary>
    public static IEnumerable<(string Name, int Id)> Candidates(FaultKind kind, Scenario scenario)
    {
        int[] parts = kind switch
        {
            FaultKind.ActorCrash => [Parts.Gateway, Parts.Neighbourhood, Parts.Recorder],
            FaultKind.ActorStall => [Parts.Gateway, Parts.Neighbourhood],
            FaultKind.JournalFailure or FaultKind.JournalSlow => [Parts.Recorder],
            FaultKind.EmergencyStop => [Parts.Gateway],
            _ => [],
        };
        return scenario
            .ListBodies()
            .Where(body =>
                (body.Kind != BodyKind.Car || !scenario.Cars[body.Id].IsSpare) && !scenario.IsPassing(body.Id) && CanStrike(body)
            )
            .Select(body => (body.Name, body.Kind == BodyKind.Arm ? scenario.FirstLink : body.Id))
            .Concat(parts.Select(part => (Parts.NameOf(part), part)));

        bool CanStrike(Body body) =>
            kind switch
            {
                _ when kind.IsOfPoses() => body.Id < scenario.FirstLink && !body.Kind.IsMark(),
                FaultKind.JournalFailure or FaultKind.JournalSlow or FaultKind.EmergencyStop => false,
                FaultKind.ActorCrash => true,
                _ => kind.IsOfActors() ? body.Id < scenario.Movers : body.Kind == BodyKind.Car,
            };
    }

    public static ImmutableArray<int> TargetsOf(Fault fault, Scenario scenario)
    {
        var candidates = Candidates(fault.Kind, scenario).ToList();
        var ids = fault.Targets.IsEmpty
            ? candidates.Select(each => each.Id).Where(id => id >= 0 || candidates.Count == 1)
            : fault.Targets.SelectMany(name => candidates.Where(each => each.Name == name).Take(1)).Select(each => each.Id);

        // In a lab, the simulated bodies have no tracker to go wrong.
        return [.. ids.Distinct().Where(id => !fault.Kind.IsOfPoses() || scenario.Sensing?.Bodies.Contains(id) != false)];
    }

    /// <summary>
    /// The scenario made ready for its faults. A body whose pose can go wrong is seen through a simulated tracker from the
    /// start, and the guard allows for a car's commands being late if they can be.
    /// </summary>
    public static Scenario Prepare(Scenario scenario)
    {
        var (poseError, radioDelay) = scenario.Bounds;
        var late = Struck(kind => kind == FaultKind.RadioDelay);
        var cars = scenario
            .Cars.Select((car, id) => late.Contains(id) ? car with { Vehicle = car.Vehicle with { Lateness = radioDelay } } : car)
            .ToImmutableArray();
        if (Struck(FaultKinds.IsOfPoses) is not { Count: > 0 } tracked)
            return scenario with { Cars = cars };

        var rate = scenario.Rate;
        var delay = rate.SecondsIn(
            1 + cars.Max(car => rate.TicksToCover(car.Vehicle.Delay) + rate.TicksToCover(car.Vehicle.Lateness))
        );
        var staleAfter = Math.Max(1.5 * rate.Dt, Sensing.StaleLimit(delay, Vehicles.Vehicle.CommandTimeout));
        return scenario with
        {
            Cars = cars,
            Sensing = new Sensing([.. tracked], poseError, Latency: 0, staleAfter, IsSimulated: true),
        };

        SortedSet<int> Struck(Func<FaultKind, bool> wanted) =>
            [.. scenario.Faults.Where(fault => wanted(fault.Kind)).SelectMany(fault => TargetsOf(fault, scenario))];
    }

    /// <summary>In order of kind and body. Where two faults of a kind meet, the first in the scenario strikes.</summary>
    public ImmutableArray<Strike> At(int tick)
    {
        SortedSet<Strike>? strikes = null;
        foreach (var (fault, ids) in _faults)
        {
            for (var i = 0; tick >= fault.From && tick < fault.Until && i < ids.Length; i++)
            {
                // A swap takes its targets in pairs, and strikes both of a pair or neither.
                var isSwap = fault.Kind == FaultKind.PoseSwap;
                var dice = SeededRandom.For(
                    scenario.Seed + ((long)fault.From << 8) + (int)fault.Kind,
                    ids[isSwap ? i & ~1 : i],
                    RandomPurpose.Faults,
                    tick
                );
                if ((!isSwap || (i ^ 1) < ids.Length) && dice.Between(0, 1) < fault.Probability)
                    (strikes ??= new(Strikes.Order)).Add(new Strike(fault.Kind, ids[i], isSwap ? ids[i ^ 1] : fault.Amount));
            }
        }

        return strikes is null ? [] : [.. strikes];
    }
}

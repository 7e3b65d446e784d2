using SwarmActors.Core.Bodies;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Scenarios.Labs;

/// <summary>Checks that a lab can run a scenario, as far as that is possible without its devices.</summary>
internal static class LabCompatibilityCheck
{
    public static LabRun? Run(Scenario scenario, LabFile file, Problems problems)
    {
        var at = new SourceLocation(file.Path);
        foreach (var fault in ObstacleFaults(scenario, file.Lab))
            problems.Error(at, fault);
        if (problems.Errors > 0)
            return null;

        var run = LabRun.Of(scenario, file.Lab);
        foreach (
            var fault in RoomFaults(scenario, file, run)
                .Concat(CarFaults(run))
                .Concat(OnboardFaults.Of(run))
                .Concat(TimingFaults.Of(run))
        )
        {
            problems.Error(at, fault);
        }

        if (run.Budget is { IsMarginal: true } budget)
        {
            problems.Warn(
                at,
                $"each car gets about {1 / budget.Interval:0} commands a second, so two that are lost in a row will stop it. Use fewer cars, or lengthen radio.timeout here and in the firmware."
            );
        }

        if (RosLoad.Overload(file.Lab) is { } overload)
            problems.Warn(at, overload);
        if (file.Lab.Ros?.Scan is not null && scenario.Lidar is null)
        {
            problems.Warn(
                at,
                "ros.scan will stay silent, since the scenario's wheelchair has no lidar. Add one, such as lidar: {beams: 360}"
            );
        }

        if (scenario.Assist is not null && file.Lab.Wheelchair is not null)
        {
            problems.Warn(
                at,
                $"the wheelchair is real, so the scenario's assist, {scenario.Assist}, does nothing. Its rider is not assisted."
            );
        }

        foreach (var car in scenario.Cars.Where((car, id) => run.Scenario.IsTracked(id) && car.Start.Velocity != default))
            problems.Warn(at, $"{car.Name} is real, so it starts at rest and not at the scenario's velocity.");
        foreach (var fault in run.Scenario.Faults.Where(fault => FaultPlan.TargetsOf(fault, run.Scenario).IsEmpty))
        {
            problems.Warn(
                at,
                $"a {fault.Kind.Name()} fault has no real target. In a lab, simulated bodies have no tracker for it to strike."
            );
        }
        return run;
    }

    private static IEnumerable<string> ObstacleFaults(Scenario scenario, LabSpec lab)
    {
        var bodies = scenario.ListBodies();
        foreach (
            var real in lab.People.Where(real =>
                bodies.Any(body => body.Name == real.Name && (body.Kind != BodyKind.Person || scenario.IsPassing(body.Id)))
            )
        )
        {
            yield return $"{real.Name} is a person here, but not one of the scenario's people. Rename one of them.";
        }

        foreach (var real in lab.Obstacles)
        {
            var inScenario = bodies.FirstOrDefault(body => body.Name == real.Name);
            if (inScenario is { Kind: not BodyKind.Obstacle })
                yield return $"{real.Name} is an obstacle here, but not in the scenario. Rename one of them.";
            else if (inScenario is null && real.Shape is null)
                yield return $"the scenario has no obstacle called {real.Name}. Correct the name, or give it a radius or size to add it.";
        }
    }

    private static IEnumerable<string> RoomFaults(Scenario scenario, LabFile file, LabRun run)
    {
        if (scenario.Wheelchair is not null && !file.DeclaresWheelchair)
            yield return "the scenario has a wheelchair, and this lab tracks none. Add wheelchair: {subject: NAME}, or wheelchair: none to simulate it.";
        if (scenario.Disabled != default)
            yield return "the scenario has disable, which is for simulation only. Remove it.";
        if (scenario.IsChairHidden)
            yield return "the scenario's wheelchair has visible: false, which is for simulation only. Remove it.";
        if (run.Lab.Cars.IsEmpty)
            yield break;

        if (!scenario.Guarded)
            yield return "the scenario has guard: false, which is for simulation only. Remove it, or add --set guard=true.";
        if (run.Scenario.Walls is null)
            yield return "the scenario has an open floor, and real cars need walls. Add this lab's, such as arena: {width: 6.1, height: 6.7}";
        if (
            (scenario.Arena, run.Lab.Arena) is ({ } wanted, { } real)
            && (wanted.Width > real.Width || wanted.Height > real.Height)
        )
        {
            yield return $"the scenario needs {wanted.Width} x {wanted.Height} m, and this lab has {real.Width} x {real.Height}. Make the scenario's arena smaller.";
        }
    }

    private static IEnumerable<string> CarFaults(LabRun run)
    {
        var floor = run.Scenario.FloorPlan;
        foreach (var car in run.Scenario.Cars.Where((_, id) => run.Scenario.IsTracked(id)))
        {
            if (car.Vehicle.Kind == VehicleKind.Ideal)
                yield return $"{car.Name} is an ideal vehicle, which is for simulation only. Set its vehicle to what the real car is.";
            if (car.Schedule.ComesOrGoes)
                yield return $"the timeline adds or removes {car.Name}, which a real car cannot do. Name the lab's cars after other cars of the scenario, so that this one is simulated.";
            if (!floor.IsClear(car.Start.Position, car.Radius))
                yield return $"{car.Name} has no room at its start, {car.Start.Position}, in this lab. Move the start.";
        }
    }
}

using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Reading;

namespace SwarmActors.Scenarios.Checks;

/// <summary>Refuses a formation that cannot fit, at any moment of the timeline.</summary>
internal static class FormationCheck
{
    public static void Run(Scenario scenario, BehaviourReader behaviours, Location fallback, Problems problems)
    {
        var blamed = new HashSet<BehaviourSpec>(ReferenceEqualityComparer.Instance);
        var moments = scenario.Cars.SelectMany(car => car.Schedule.Switches.Select(change => change.Tick).Append(car.Schedule.Enters).Append(car.Schedule.Leaves ?? 0));
        foreach (var tick in moments.Distinct().Order())
        {
            var teams = scenario.Cars
                .Where(car => tick >= car.Schedule.Enters && !(tick >= car.Schedule.Leaves))
                .Select(car => (Car: car, car.BehaviourAt(tick).Behaviour))
                .GroupBy(member => (member.Behaviour.Model, member.Car.Group));
            foreach (var team in teams)
            {
                if (behaviours.Catalogue.Find(team.Key.Model)?.Fit is not { } fit || team.Count() < 2)
                    continue;

                foreach (var settings in team.Select(member => member.Behaviour).Distinct().Except(blamed))
                {
                    var room = new FormationRoom(settings, team.Count(), team.Max(member => member.Car.Radius), scenario.Walls?.Floor.Shape.HalfSize * 2);
                    if (fit(room) is { } fault && blamed.Add(settings))
                    {
                        var when = tick == 0 ? "" : $" at {scenario.Rate.SecondsIn(tick)} s";
                        problems.Error(behaviours.PlaceOf(settings) ?? fallback, $"the {settings.Model} formation cannot form{when}: {fault}.");
                    }
                }
            }
        }
    }
}

using SwarmActors.Core.Bodies;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Core.Acts;

/// <summary>
/// Reserve cars that stay off the floor until an operator adds them. Until then no digest, count or export includes them.
/// </summary>
public static class Spares
{
    public const int Count = 16;

    /// <summary>Appends the spare cars, each a copy of the first car. A scenario without cars gets none.</summary>
    public static Scenario WithSpares(this Scenario scenario)
    {
        if (scenario.Cars is not [var first, ..])
            return scenario;

        var taken = scenario.ListBodies().Select(body => body.Name).ToHashSet();
        var spare = first with
        {
            Start = new BodyState(first.Start.Position, Heading: 0, default),
            Goals = [],
            Roams = null,
            Loops = false,
            Encounter = null,
            Party = null,
            Schedule = Schedule.Empty with { Enters = Schedule.Never },
        };
        var names = Enumerable.Range(1, int.MaxValue - 1).Select(number => $"added{number}").Where(name => !taken.Contains(name));
        return scenario with
        {
            Cars = scenario.Cars.AddRange(names.Take(Count).Select(name => spare with { Name = name })),
            Sensing = WithShiftedIds(scenario, Count),
        };
    }

    public static Scenario WithoutSpares(this Scenario scenario) =>
        scenario with
        {
            Cars = scenario.Cars[..scenario.CarsInPlay],
            Sensing = WithShiftedIds(scenario, scenario.CarsInPlay - scenario.Cars.Length),
        };

    private static Sensing? WithShiftedIds(Scenario scenario, int by) =>
        scenario.Sensing is { } sensing
            ? sensing with
            {
                Bodies = [.. sensing.Bodies.Select(id => id < scenario.Cars.Length ? id : id + by)],
            }
            : null;
}

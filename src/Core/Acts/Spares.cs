using SwarmActors.Core.Bodies;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Core.Acts;

/// <summary>Cars that wait off the floor to be added. Until then they are no part of the digest, a count or an export.</summary>
public static class Spares
{
    public const int Count = 16;

    /// <summary>The spares are built like the first car, and come after the last.</summary>
    public static Scenario WithSpares(this Scenario scenario)
    {
        var taken = scenario.ListBodies().Select(body => body.Name).ToHashSet();
        var first = scenario.Cars[0];
        var spare = first with
        {
            Start = new BodyState(first.Start.Position, Heading: 0, default),
            Goals = [],
            Roams = null,
            Encounter = null,
            Party = null,
            Schedule = Schedule.Empty with { Enters = Schedule.Never },
        };
        var names = Enumerable.Range(1, int.MaxValue - 1).Select(number => $"added{number}").Where(name => !taken.Contains(name));
        return scenario with
        {
            Cars = scenario.Cars.AddRange(names.Take(Count).Select(name => spare with { Name = name })),
            Sensing = Shifted(scenario, Count),
        };
    }

    public static Scenario WithoutSpares(this Scenario scenario) =>
        scenario with
        {
            Cars = scenario.Cars[..scenario.CarsInPlay],
            Sensing = Shifted(scenario, scenario.CarsInPlay - scenario.Cars.Length),
        };

    private static Sensing? Shifted(Scenario scenario, int by) =>
        scenario.Sensing is { } sensing
            ? sensing with
            {
                Bodies = [.. sensing.Bodies.Select(id => id < scenario.Cars.Length ? id : id + by)],
            }
            : null;
}

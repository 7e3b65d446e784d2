using System.Runtime.InteropServices;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Cars;

/// <summary>The instance of the behaviour that a car has since its latest switch.</summary>
/// <param name="Team">Equal for cars that are peers.</param>
internal readonly record struct ActiveBehaviour(IBehaviour Instance, BehaviourSwitch Since, int Team)
{
    [ThreadStatic]
    private static List<double>? _memory;

    /// <param name="saved">The new instance gets it only if an instance of the same switch saved it.</param>
    public static ActiveBehaviour Start(
        Scenario scenario,
        int car,
        BehaviourCatalogue catalogue,
        int tick,
        BehaviourMemory? saved
    )
    {
        var since = scenario.Cars[car].BehaviourAt(tick);
        var context = ContextFor(scenario, car, since.Behaviour, tick) with
        {
            Memory = saved?.Since == since.Tick ? saved.Values : [],
        };
        return new ActiveBehaviour(catalogue.Create(context), since, TeamOf(scenario.Cars[car], since.Behaviour, catalogue));
    }

    public static int TeamOf(CarSpec car, BehaviourSpec settings, BehaviourCatalogue catalogue) =>
        1 + catalogue.IndexOf(settings.Model) + car.Group * catalogue.Models.Length;

    public static BehaviourContext ContextFor(Scenario scenario, int car, BehaviourSpec settings, int tick) =>
        new(
            car,
            scenario.Cars[car],
            settings,
            scenario.Rate,
            SeededRandom.For(scenario.Seed, car, RandomPurpose.Behaviour, tick)
        );

    /// <summary>The progress with what the behaviour wants to remember; the same object if that has not changed.</summary>
    public CarProgress SaveTo(CarProgress progress)
    {
        var memory = _memory ??= [];
        memory.Clear();
        Instance.Save(memory);
        return progress.Memory?.Holds(Since.Tick, CollectionsMarshal.AsSpan(memory)) ?? memory.Count == 0
            ? progress
            : progress with
            {
                Memory = memory.Count == 0 ? null : new BehaviourMemory(Since.Tick, [.. memory]),
            };
    }
}

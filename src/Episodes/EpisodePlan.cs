using SwarmActors.Core.Setup;
using SwarmActors.Episodes.Benchmarking;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Episodes;

/// <summary>What one episode is to run, and where it is recorded.</summary>
/// <param name="Source">The scenario's text, for the run's file.</param>
internal sealed record EpisodePlan(Scenario Scenario, string Source)
{
    /// <summary>Seconds, where no step is given.</summary>
    public const double UsualStep = 0.1;

    /// <summary>Null to record nothing.</summary>
    public string? Path { get; init; }

    /// <summary>Whether a file that is at the path is replaced. If not, the next free name is used.</summary>
    public bool MayReplace { get; init; }

    public int StepTicks => Scenario.StepTicks;

    public double Step => Scenario.Rate.SecondsIn(StepTicks);

    /// <summary>Hands a scenario's wheelchair to a controller. The episode lasts until the chair arrives, whatever the cars do.</summary>
    /// <param name="step">Seconds; null for a benchmark scene's own, or else the whole ticks in <see cref="UsualStep"/>.</param>
    /// <exception cref="BadInputException">The scenario has no wheelchair, or the step is not a whole number of ticks.</exception>
    public static EpisodePlan Of(Scenario scenario, double? step, string source)
    {
        if (scenario.Wheelchair is null)
        {
            throw new BadInputException(
                scenario.Name,
                "this scenario has no wheelchair for a controller to drive. Add one, such as wheelchair: {start: [0, -2], goal: [0, 2]}"
            );
        }

        var rate = scenario.Rate;
        var ticks = rate.TicksWithin(
            step ?? Suite.Scenes.FirstOrDefault(scene => scene.Name == scenario.Name)?.Step ?? UsualStep
        );
        if (step is { } seconds && Math.Abs(seconds * rate.PerSecond - ticks) > 1e-3)
        {
            throw new BadInputException(
                $"--step {seconds}",
                $"this is not a whole number of ticks at the scenario's rate of {rate.PerSecond} Hz. Give {rate.SecondsIn(ticks):0.######} or {rate.SecondsIn(ticks + 1):0.######}, or change the rate."
            );
        }

        var hasGoal = scenario.ChairGoal is not null;
        return new EpisodePlan(
            scenario with
            {
                IsEpisode = true,
                UntilArrived = hasGoal,
                AwaitsChair = hasGoal,
                StepTicks = ticks,
            },
            source
        );
    }

    public EpisodePlan WithoutRider()
    {
        var chair = Scenario.Wheelchair!;
        var scripted = Scenario.Scripted.SetItem(0, chair with { Script = chair.Script with { Rider = null } });
        return this with { Scenario = Scenario with { Scripted = scripted } };
    }
}

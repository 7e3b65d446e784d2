using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;
using SwarmActors.Scenarios.Reading;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Protocols;

/// <summary>Stands in for a participant in a pilot. The spreads are chosen to give the statistics something to do, and are not measured.</summary>
public static class SimulatedRider
{
    // Standard deviations, as shares: between participants, and of one participant's speed between trials.
    private const double SpeedSpread = 0.12;
    private const double HabitSpread = 0.2;
    private const double TrialSpread = 0.03;

    /// <summary>The settings that put this participant in the wheelchair; none if it has no route that a rider can steer.</summary>
    public static ImmutableArray<string> SettingsFor(Scenario scenario, long seed, int participant, int trial)
    {
        if (
            scenario.Wheelchair?.Script is not { Drive.IsEmpty: true, Orbit: null, Chase: 0 } script
            || script.Chair?.IsHolonomic == true
            || (script.Path.IsEmpty && scenario.ChairGoal is null)
        )
        {
            return [];
        }

        var person = SeededRandom.For(seed, participant, RandomPurpose.Rider);
        var day = SeededRandom.For(seed, participant, RandomPurpose.Speed, trial);
        var speed = Math.Clamp(
            script.Speed * Scale(ref person, SpeedSpread) * Scale(ref day, TrialSpread),
            0.01,
            Vehicle.SpeedCeiling
        );
        var usual = script.Rider ?? RiderSettings.Careful.Spec;
        var rider = usual with
        {
            ReactionTime = Math.Min(usual.ReactionTime * Scale(ref person, HabitSpread), RiderSettings.ReactionTimes.Max),
            Space = Math.Min(usual.Space * Scale(ref person, HabitSpread), RiderSettings.Spaces.Max),
        };
        return
        [
            $"wheelchair.rider={YamlWriter.Flow(RiderSettings.Write(rider))}",
            $"wheelchair.speed={YamlWriter.Flow(YamlNodes.Number(speed)!)}",
        ];
    }

    private static double Scale(ref SeededRandom random, double spread) => 1 + spread * Math.Clamp(random.Normal(), -2, 2);
}

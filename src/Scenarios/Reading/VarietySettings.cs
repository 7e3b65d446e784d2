using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Maths;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>How pedestrians differ. Each one's draws become parameters of its behaviour, so a run's file holds them.</summary>
/// <param name="SpaceSpread">The standard deviation of the factor on the gaps that it wants.</param>
/// <param name="OtherSide">The chance that it passes on the other side.</param>
/// <param name="Distracted">The chance that it looks only just ahead, and gives way to nobody.</param>
internal sealed record VarietySettings(double SpaceSpread = 0, double OtherSide = 0, double Distracted = 0)
{
    // Seconds.
    private const double DistractedHorizon = 0.5;

    private static readonly Interval Share = new(0, 1);

    public VarietySettings OverriddenBy(YamlSection section) =>
        new(
            section["space_spread"]?.Number(new Interval(0, 0.5)) ?? SpaceSpread,
            section["other_side"]?.Number(Share) ?? OtherSide,
            section["distracted"]?.Number(Share) ?? Distracted
        );

    /// <summary>Any behaviour but a pedestrian stays as it is. Changing one of the three does not change the draws of the others.</summary>
    public BehaviourSpec DrawnFor(BehaviourSpec behaviour, int car, long seed)
    {
        if (!behaviour.IsPedestrian || this is (0, 0, 0))
            return behaviour;

        var random = SeededRandom.For(seed, car, RandomPurpose.Variety);
        var factor = 1 + SpaceSpread * Math.Clamp(random.Normal(), -2, 2);
        foreach (var key in (string[])["space", "wheelchair_space"])
            behaviour = behaviour.With(key, Math.Round(behaviour.Numbers[key] * factor * 1000) / 1000);
        if (random.Between(0, 1) < OtherSide)
            behaviour = Choosing("side", behaviour.Choices["side"] == "left" ? "right" : "left");
        return random.Between(0, 1) < Distracted
            ? Choosing("reaction", "impassive").With("horizon", DistractedHorizon)
            : behaviour;

        BehaviourSpec Choosing(string key, string choice) =>
            behaviour with
            {
                Choices = behaviour.Choices.ToImmutableSortedDictionary(StringComparer.Ordinal).SetItem(key, choice),
            };
    }
}

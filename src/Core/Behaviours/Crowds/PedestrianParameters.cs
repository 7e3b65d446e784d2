namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>The settings of the two pedestrian models.</summary>
internal static class PedestrianParameters
{
    public static readonly NumberParameter Space = new("space", 0.2, 0, 10)
    {
        Unit = "m",
        Help = "The gap that it wants to another car",
    };
    public static readonly NumberParameter ChairSpace = new("wheelchair_space", 0.6, 0, 10)
    {
        Unit = "m",
        Help = "The gap that it wants to the wheelchair",
    };
    public static readonly NumberParameter Horizon = new("horizon", 3, 0.5, 20) { Unit = "s", Help = "How far ahead it looks" };
    public static readonly NumberParameter Caution = new("caution", 6, 0, 100)
    {
        Help = "How much a near pass counts against a detour",
    };
    public static readonly ChoiceParameter Side = new("side", ["right", "left"]);
    public static readonly NumberParameter SensingRange = new("range", 2, 0, 100)
    {
        Unit = "m",
        Help = "The distance within which it heeds its neighbours",
    };

    public static readonly NumberParameter Inertia = new("inertia", 1, 0, 10)
    {
        Unit = "s",
        Help = "The time over which it bends its course",
    };
    public static readonly NumberParameter Follow = new("follow", 3, 0, 20)
    {
        Help = "How strongly it matches those who go its way",
    };
    public static readonly NumberParameter Squeeze = new("squeeze", 2.5, 0, 20)
    {
        Help = "How much less room it needs in a crowd",
    };
    public static readonly NumberParameter CatchUp = new("catch_up", 0.2, 0, 0.5)
    {
        Help = "The share of its speed that it adds to make up lost time",
    };
    public static readonly NumberParameter Metre = new("metre", 1, 0.01, 10)
    {
        Unit = "m",
        Help = "The length that stands for 1 m among people",
    };

    /// <summary>For the drives that ready a lab's cars, which must not hurry or follow each other.</summary>
    public static BehaviourSpec Unhurried => Pedestrian.Model.Defaults().With(CatchUp.Key, 0).With(Follow.Key, 0);

    /// <summary>Those that both models have.</summary>
    public static ImmutableArray<Parameter> Common { get; } =
    [
        Space,
        ChairSpace,
        Horizon,
        Caution,
        Inertia,
        Follow,
        Squeeze,
        Side,
        Seek.SlowWithin,
        SensingRange,
        WheelchairReaction.Kind,
        WheelchairReaction.Duration,
        Metre,
    ];
}

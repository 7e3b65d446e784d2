using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Behaviours;

/// <summary>
/// The inputs for creating one car's behaviour: the car, the parameter values, the tick rate and a random generator.
/// </summary>
/// <param name="Random">
/// The only randomness that it may use. Keep it in a field that is not readonly, since drawing changes it.
/// </param>
public sealed record BehaviourContext(int Id, CarSpec Car, BehaviourSpec Settings, TickRate Rate, SeededRandom Random)
{
    /// <summary>What the instance before this one last gave to <see cref="IBehaviour.Save"/>; empty for the first.</summary>
    public ImmutableArray<double> Memory { get; init; } = [];

    public double ValueOf(NumberParameter parameter) => Settings.ValueOf(parameter);

    public string ValueOf(ChoiceParameter parameter) => Settings.ValueOf(parameter);

    public bool IsOn(ChoiceParameter flag) => Settings.ValueOf(flag) == "true";
}

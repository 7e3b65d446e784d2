using MessagePack;

namespace SwarmActors.Core.Behaviours;

/// <summary>A behaviour as a scenario names it: its parameters, and how to make one for a car.</summary>
public sealed record BehaviourModel(string Name, ImmutableArray<Parameter> Parameters, Func<BehaviourContext, IBehaviour> Create)
{
    /// <summary>
    /// For a formation: checks that it fits the floor. It returns null if so, and otherwise the cause and the remedy.
    /// </summary>
    public Func<FormationRoom, string?>? Fit { get; init; }

    /// <summary>For a formation: the settings that give, without any controls, the shape that these controls have made.</summary>
    internal Func<FormationRoom, Controls, BehaviourSpec>? AfterControls { get; init; }

    /// <summary>The default of <see cref="Setup.CarSpec.LimitsApproach"/>.</summary>
    internal bool LimitsApproach { get; init; }

    /// <summary>The model with every parameter at its default.</summary>
    public BehaviourSpec Defaults() => With(number => number.Default, choice => choice.Choices[0]);

    public BehaviourSpec With(Func<NumberParameter, double> numberFor, Func<ChoiceParameter, string> choiceFor) =>
        new(
            Name,
            Parameters.OfType<NumberParameter>().ToImmutableSortedDictionary(p => p.Key, numberFor, StringComparer.Ordinal),
            Parameters.OfType<ChoiceParameter>().ToImmutableSortedDictionary(p => p.Key, choiceFor, StringComparer.Ordinal)
        );
}

/// <summary>A setting of a behaviour, under its key in a scenario.</summary>
public abstract record Parameter(string Key);

public sealed record NumberParameter(string Key, double Default, double Min, double Max) : Parameter(Key)
{
    /// <summary>Such as "m/s"; empty for a plain number.</summary>
    public string Unit { get; init; } = "";

    /// <summary>What it does, in a few words, for the dashboard's slider.</summary>
    public string Help { get; init; } = "";
}

/// <summary>A parameter whose value is one of a list of strings. The first is the default.</summary>
public sealed record ChoiceParameter(string Key, ImmutableArray<string> Choices) : Parameter(Key)
{
    public static ChoiceParameter Flag(string key, bool byDefault) => new(key, byDefault ? ["true", "false"] : ["false", "true"]);
}

/// <summary>
/// A model's name with a value for every parameter, so that a later change of default cannot alter a stored run.
/// </summary>
[MessagePackObject]
public sealed record BehaviourSpec(
    [property: Key(0)] string Model,
    [property: Key(1)] IReadOnlyDictionary<string, double> Numbers,
    [property: Key(2)] IReadOnlyDictionary<string, string> Choices
)
{
    internal bool IsPedestrian => Model is "pedestrian" or "classic-pedestrian";

    public double ValueOf(NumberParameter parameter) => Numbers.GetValueOrDefault(parameter.Key, parameter.Default);

    internal BehaviourSpec With(string key, double value) =>
        this with
        {
            Numbers = Numbers.ToImmutableSortedDictionary(StringComparer.Ordinal).SetItem(key, value),
        };

    public string ValueOf(ChoiceParameter parameter) => Choices.GetValueOrDefault(parameter.Key, parameter.Choices[0]);
}

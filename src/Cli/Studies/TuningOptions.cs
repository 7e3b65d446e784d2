using SwarmActors.Core.Behaviours;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Tuning;

namespace SwarmActors.Cli.Studies;

/// <summary>Parses the options <c>--param</c> and <c>--weights</c> of <c>swarm tune</c>.</summary>
internal static class TuningOptions
{
    // These set a car's sensing range, its scale, the length of its reaction or the width of a grid, and not how it drives.
    private static readonly string[] NotTunedByDefault = ["range", "metre", "reaction_for", "sensing_radius", "columns"];

    /// <param name="given">Each <c>KEY</c> or <c>KEY=LOW..HIGH</c>; none for all of the model's numbers.</param>
    public static ImmutableArray<TunedParameter> Read(string[] given, BehaviourModel model, BehaviourSpec start)
    {
        var numbers = model.Parameters.OfType<NumberParameter>().ToList();
        var texts = given is [] ? numbers.Select(number => number.Key).Except(NotTunedByDefault) : given;
        return texts.Select(Read).DistinctBy(tunedParameter => tunedParameter.Key).ToImmutableArray() is [_, ..] parameters
            ? parameters
            : throw new BadInputException("swarm tune", $"{model.Name} has no numbers to tune. Name another with --behaviour.");

        TunedParameter Read(string text)
        {
            var parts = BehaviourSource.Bare(text).Split('=', 2, StringSplitOptions.TrimEntries);
            var number = numbers.Find(each => each.Key.Equals(parts[0], StringComparison.OrdinalIgnoreCase))
                ?? throw new BadInputException(
                    $"--param {text}",
                    $"{model.Name} has no such number. {SpellingSuggester.Suggest(parts[0], numbers.Select(each => each.Key))}"
                );
            var value = start.ValueOf(number);
            var (low, high) = value == 0 ? (-1, 1) : (Math.Min(value / 2, 2 * value), Math.Max(value / 2, 2 * value));
            return parts is [_] ? new TunedParameter(number.Key, value, Math.Max(low, number.Min), Math.Min(high, number.Max))
                : Array.ConvertAll(parts[1].Split(".."), NumberParser.Lone) is [{ } from, { } to]
                && number.Min <= from
                && from < to
                && to <= number.Max
                    ? new TunedParameter(number.Key, value, from, to)
                : throw new BadInputException(
                    $"--param {text}",
                    $"this is not KEY=LOW..HIGH, within {number.Min} to {number.Max} and with the lower first."
                );
        }
    }

    /// <param name="text">Such as <c>clearance=2,time=1</c>. An aim that is left out weighs 1.</param>
    public static Dictionary<string, double> Weights(string? text)
    {
        var weights = ComfortObjective.Aims.ToDictionary(aim => aim, _ => 1.0, StringComparer.OrdinalIgnoreCase);
        foreach (var parts in (text?.Split(',') ?? []).Select(part => part.Split('=', StringSplitOptions.TrimEntries)))
        {
            weights[parts[0]] =
                parts is [var aim, var weightText]
                && weights.ContainsKey(aim)
                && NumberParser.Lone(weightText) is >= 0 and <= 1e6 and var weight
                    ? weight
                    : throw new BadInputException(
                        $"--weights {text}",
                        $"this is not AIM=WEIGHT,… with weights from 0 up. The aims are {string.Join(", ", ComfortObjective.Aims)}."
                    );
        }

        return weights.Values.Sum() > 0
            ? weights
            : throw new BadInputException($"--weights {text}", "all are zero. Give one aim a weight.");
    }
}

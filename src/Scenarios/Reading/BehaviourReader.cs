using SwarmActors.Core.Behaviours;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>
/// Reads a behaviour: a name, or parameters with a <c>model</c>. Without one, they adjust the inherited behaviour.
/// </summary>
/// <param name="scale">The factor on the scene's lengths, which applies to defaults too.</param>
internal sealed class BehaviourReader(BehaviourCatalogue catalogue, double scale = 1)
{
    private readonly Dictionary<BehaviourSpec, SourceLocation> _locations = new(ReferenceEqualityComparer.Instance);

    public BehaviourCatalogue Catalogue => catalogue;

    public double Scale => scale;

    public BehaviourSpec DefaultsOf(BehaviourModel model) =>
        model.With(number => Scaled(number, number.Default), choice => choice.Choices[0]);

    public SourceLocation? LocationOf(BehaviourSpec spec) => _locations.TryGetValue(spec, out var location) ? location : null;

    public BehaviourSpec? Read(Setting setting, BehaviourSpec inherited)
    {
        var spec =
            setting.Node is ScalarNode
                ? Named(setting)
                : setting.Group(section => WithParameters(section, section["model"] is { } name ? Named(name) : inherited));
        if (spec is not null)
            _locations[spec] = setting.At;
        return spec;
    }

    private BehaviourSpec? Named(Setting name) =>
        name.Choice([.. catalogue.Models.Select(model => model.Name)]) is { } known ? DefaultsOf(catalogue.Find(known)!) : null;

    private BehaviourSpec? WithParameters(YamlSection section, BehaviourSpec? spec)
    {
        if (spec is null || catalogue.Find(spec.Model) is not { } model)
        {
            section.IgnoreTheRest();
            return null;
        }

        return model.With(
            number =>
                section[number.Key]?.Number(new Interval(number.Min, number.Max)) is { } value
                    ? Scaled(number, value)
                    : spec.ValueOf(number),
            choice => (section[choice.Key] is { } setting ? Choose(setting, choice) : null) ?? spec.ValueOf(choice)
        );
    }

    private double Scaled(NumberParameter parameter, double value) =>
        Math.Clamp(
            parameter.Unit.Split('/')[0] switch
            {
                "m" => value * scale,
                "m²" => value * scale * scale,
                _ => value,
            },
            parameter.Min,
            parameter.Max
        );

    private static string? Choose(Setting setting, ChoiceParameter parameter) =>
        parameter.Choices.Contains("true") ? setting.Flag()?.ToString().ToLowerInvariant() : setting.Choice(parameter.Choices);
}

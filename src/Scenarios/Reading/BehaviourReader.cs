using SwarmActors.Core.Behaviours;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Reads a behaviour: a name, or parameters with a <c>model</c>. Without one, they adjust the inherited behaviour.</summary>
internal static class BehaviourReader
{
    public static BehaviourSpec? Read(Setting setting, BehaviourSpec inherited, BehaviourCatalogue catalogue) =>
        setting.Node is ScalarNode
            ? Named(setting, catalogue)
            : setting.Group(section => WithParameters(section, section["model"] is { } name ? Named(name, catalogue) : inherited, catalogue));

    private static BehaviourSpec? Named(Setting name, BehaviourCatalogue catalogue) =>
        name.Choice([.. catalogue.Models.Select(model => model.Name)]) is { } known ? catalogue.Find(known)?.Defaults() : null;

    private static BehaviourSpec? WithParameters(Section section, BehaviourSpec? spec, BehaviourCatalogue catalogue)
    {
        if (spec is null || catalogue.Find(spec.Model) is not { } model)
        {
            section.IgnoreTheRest();
            return null;
        }

        return model.With(
            number => section[number.Key]?.Number(new Interval(number.Min, number.Max)) ?? spec.ValueOf(number),
            choice => section[choice.Key]?.Choice(choice.Choices) ?? spec.ValueOf(choice));
    }
}

using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading.Timelines;

/// <summary>Reads which cars an entry of the timeline names.</summary>
internal sealed class CarNames(BodyPlacer bodyPlacer)
{
    /// <summary>The ids for a name or a list of names. A crowd's name stands for its cars, and <c>all</c> or no name for every car.</summary>
    public List<int> IdsIn(Setting? names)
    {
        if (names is null || (names.IsWord("all") && !bodyPlacer.Cars.Exists(car => car.Name == "all")))
            return [.. Enumerable.Range(0, bodyPlacer.Cars.Count)];

        var ids = new List<int>();
        foreach (var item in names.OneOrMore())
        {
            if (item.Text() is not { } name)
                continue;

            var found = bodyPlacer.Cars.FindIndex(car => car.Name == name) is var id and >= 0 ? [id] : CrowdNamed(name);
            ids.AddRange(found);
            if (found is [] && !bodyPlacer.EmptyCrowds.Contains(name))
            {
                item.Error(
                    $"is \"{name}\", which is not a car. {SpellingSuggester.Suggest(name, bodyPlacer.Cars.Select(car => car.Name).Take(50))}"
                );
            }
        }

        return [.. ids.Distinct()];
    }

    public ImmutableArray<string> Of(IEnumerable<int> ids) => [.. ids.Select(id => bodyPlacer.Cars[id].Name)];

    // A crowd's cars have its name and a number, also after the editor has listed them one by one.
    private List<int> CrowdNamed(string crowd) =>
        [
            .. from car in bodyPlacer.Cars.Index()
            where
                car.Item.Name.StartsWith(crowd, StringComparison.Ordinal) && car.Item.Name[crowd.Length..].All(char.IsAsciiDigit)
            select car.Index,
        ];
}

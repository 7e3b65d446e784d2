using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Assigns names to bodies, and reports duplicates.</summary>
internal sealed class UniqueNames(YamlNode document, Problems problems)
{
    // Every name that is written in the document, so that a generated name cannot take one that appears further down.
    private readonly HashSet<string> _written = [.. NamesIn(document, depth: 0)];
    private readonly Dictionary<string, SourceLocation> _taken = new(StringComparer.Ordinal);

    /// <summary>
    /// The given name if there is one, else the prefix with the first free number from <paramref name="number"/>.
    /// </summary>
    public string Assign(Setting? given, string prefix, int number)
    {
        if (given?.Text() is { } name)
        {
            Claim(name, given.At);
            return name;
        }

        while (_written.Contains($"{prefix}{number}") || !_taken.TryAdd($"{prefix}{number}", default))
            number++;
        return $"{prefix}{number}";
    }

    public bool Claim(string name, SourceLocation at)
    {
        if (name != BodyReader.ChairName && _taken.TryAdd(name, at))
            return true;

        var owner =
            name == BodyReader.ChairName ? "the wheelchair"
            : _taken[name].Line > 0 ? $"the body on line {_taken[name].Line}"
            : "a body that was given no name";
        problems.Error(at, $"the name \"{name}\" is taken by {owner}. Give each body its own.");
        return false;
    }

    private static IEnumerable<string> NamesIn(YamlNode node, int depth) =>
        node switch
        {
            ListNode list => list.Items.SelectMany(item => NamesIn(item, depth + 1)),
            MapNode map when depth > 0 && map["name"] is ScalarNode name && map["count"] is null => [name.Text],
            MapNode map => map.Entries.SelectMany(entry => NamesIn(entry.Value, depth + 1)),
            _ => [],
        };
}

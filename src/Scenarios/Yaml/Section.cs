using SwarmActors.Scenarios.Files;

namespace SwarmActors.Scenarios.Yaml;

/// <summary>A group of settings. The keys that its reader asks for are the known ones, so the two cannot drift apart.</summary>
internal sealed class Section(Setting whole, MapNode map)
{
    private readonly List<string> _known = [];

    public Setting Whole => whole;

    /// <summary>The setting, if it was given.</summary>
    public Setting? this[string key]
    {
        get
        {
            _known.Add(key);
            return map[key] is { } node ? new Setting(node, PathOf(key), whole.Problems) : null;
        }
    }

    /// <param name="example">A value to suggest if the setting is missing.</param>
    public Setting? Required(string key, string example)
    {
        var setting = this[key];
        if (setting is null)
        {
            whole.Problems.Error(
                whole.At,
                $"{(whole.Path == "" ? "this file" : whole.Path)} has no {key}. Add one, such as {key}: {example}"
            );
        }

        return setting;
    }

    /// <summary>Accepts every key, where an earlier mistake leaves no way to tell which belong.</summary>
    public void IgnoreTheRest() => _known.AddRange(map.Entries.Select(entry => entry.Key));

    public void ReportUnknownKeys()
    {
        foreach (var entry in map.Entries.Where(entry => !_known.Contains(entry.Key)))
        {
            var remedy =
                entry.Key.Contains(':') ? "Put a space after the colon."
                : entry.Key.All(char.IsAsciiDigit) ? "Write decimals with a point: a comma starts the next setting."
                : Spelling.Suggest(entry.Key, _known.Distinct());
            whole.Problems.Error(entry.At, $"{PathOf(entry.Key)} is not a setting. {remedy}");
        }
    }

    private string PathOf(string key) => whole.Path == "" ? key : $"{whole.Path}.{key}";
}

using SwarmActors.Scenarios.Files;

namespace SwarmActors.Scenarios.Yaml;

/// <summary>
/// A YAML map that is being read as settings. The keys that its reader requests are the known ones, and any other is reported as
/// unknown.
/// </summary>
internal sealed class YamlSection(Setting whole, MapNode map)
{
    private readonly HashSet<string> _known = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The setting whose value is this map.</summary>
    public Setting Whole => whole;

    /// <summary>The <see cref="Setting.Scale"/> of the settings that are read from here on.</summary>
    public double Scale { get; set; } = whole.Scale;

    /// <summary>The setting, if it was given.</summary>
    public Setting? this[string key]
    {
        get
        {
            _known.Add(key);
            whole.Problems.Trace?.Keys.Add((whole.Path, key));
            return map[key] is { } node ? new Setting(node, PathOf(key), whole.Problems) { Scale = Scale } : null;
        }
    }

    /// <param name="example">A value to suggest if the setting is missing.</param>
    public Setting? Required(string key, string example)
    {
        var setting = this[key];
        whole.Problems.Trace?.Examples.TryAdd((whole.Path, key), example);
        if (setting is null)
        {
            whole.Problems.Error(
                whole.At,
                $"{(whole.Path == "" ? "this file" : whole.Path)} has no {key}. Add one, such as {key}: {example}"
            );
        }

        return setting;
    }

    /// <summary>The entries of a map whose keys the user chooses freely.</summary>
    public ImmutableArray<MapEntry> OwnKeys()
    {
        whole.Problems.Trace?.Forms.Add((whole.Path, new Schemas.ValueForm.OpenGroup()));
        return map.Entries;
    }

    /// <summary>Accepts these keys unread, where an earlier mistake leaves no way to tell which of them belong.</summary>
    public void Accept(params string[] keys) => _known.UnionWith(keys);

    /// <summary>Accepts every key, where an earlier mistake leaves no way to tell which belong.</summary>
    public void IgnoreTheRest() => _known.UnionWith(map.Entries.Select(entry => entry.Key));

    public void ReportUnknownKeys()
    {
        foreach (var entry in map.Entries.Where(entry => !_known.Contains(entry.Key)).TakeWhile(_ => !whole.Problems.IsFull))
        {
            var remedy =
                entry.Key.Contains(':') ? "Put a space after the colon."
                : entry.Key.All(char.IsAsciiDigit) ? "Write decimals with a point: a comma starts the next setting."
                : SpellingSuggester.Suggest(entry.Key, _known);
            whole.Problems.Error(entry.At, $"{PathOf(entry.Key)} is not a setting. {remedy}");
        }
    }

    private string PathOf(string key) => whole.Path == "" ? key : $"{whole.Path}.{key}";
}

using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Protocols;

/// <summary>Reads the names within one list of a protocol, each of which must be its own.</summary>
/// <param name="reserved">Names that mean something else there.</param>
internal sealed class ProtocolNames(params string[] reserved)
{
    private const int MaxLength = 60;

    private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>A name that becomes a column.</summary>
    public string Identifier(Setting? setting)
    {
        var name = Text(setting);
        if (name != "" && !(char.IsLetter(name[0]) && name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-')))
            setting?.Error($"is \"{name}\", but names a column. Use letters, digits, _ and -, and begin with a letter.");
        return name;
    }

    public string Text(Setting? setting)
    {
        if (setting?.Text() is not { } name)
            return "";

        if (name.Length > MaxLength)
            setting.Error($"is too long. Use at most {MaxLength} characters.");
        else if (reserved.Contains(name, StringComparer.OrdinalIgnoreCase))
            setting.Error($"is \"{name}\", which the tables use for something else. Choose another.");
        else if (!_taken.Add(name))
            setting.Error($"is \"{name}\", as an earlier one is. Give each its own.");
        return name;
    }
}

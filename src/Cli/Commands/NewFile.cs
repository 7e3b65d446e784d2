using System.Text.Json;
using SwarmActors.Cli.Output;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Cli.Commands;

/// <summary>A YAML file that is started from a template, under a name of the user's.</summary>
internal sealed class NewFile
{
    /// <param name="given">With or without its ending.</param>
    /// <exception cref="BadInputException">It is no name.</exception>
    public NewFile(string given, string command)
    {
        Path = System.IO.Path.GetExtension(given).ToLowerInvariant() is ".yaml" or ".yml" ? given : $"{given}.yaml";
        Name = System.IO.Path.GetFileNameWithoutExtension(Path);
        if (string.IsNullOrWhiteSpace(Name) || Name.Any(char.IsControl))
            throw new BadInputException(command, $"NAME must be one line of text. Write, for example, {command} corridor");
    }

    public string Path { get; }

    public string Name { get; }

    public string TextFrom(string template, string itsName) =>
        template.Replace($"\nname: {itsName}\n", $"\nname: {AsYaml(Name)}\n");

    // Any JSON string is also a valid YAML string.
    private static string AsYaml(string name) =>
        name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_')
        && char.IsLetter(name[0])
        && !name.Equals("null", StringComparison.OrdinalIgnoreCase)
            ? name
            : JsonSerializer.Serialize(name, Terminal.JsonOptions);
}

using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Writing;

/// <summary>
/// A scenario's <c>map</c> as it was written, but with the full path of its file, so that it reads the same from any folder.
/// </summary>
public sealed class MapSetting
{
    internal MapSetting(YamlNode written, string folder)
    {
        Node = written is MapNode map
            ? map with
            {
                Entries = [.. map.Entries.Select(entry => entry.Is("file") ? entry with { Value = Rooted(entry.Value) } : entry)],
            }
            : Rooted(written);

        YamlNode Rooted(YamlNode node) =>
            node is ScalarNode file ? file with { Text = Path.GetFullPath(InputFile.PathIn(folder, file.Text)) } : node;
    }

    internal YamlNode Node { get; }
}

using System.Security.Cryptography;
using System.Text;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios;

/// <summary>What a run was asked to be, apart from its seed and its labels. Runs of one condition should agree in it.</summary>
/// <param name="Settings">The <c>--set</c> options.</param>
/// <param name="Digest">Of the scenario with those applied. Comments and the order of keys do not change it. Empty if it is not known.</param>
public sealed record RunSetUp(string Settings, string Digest)
{
    private const string SetPrefix = "# --set ";

    public static RunSetUp Unknown { get; } = new("", "");

    public static RunSetUp Of(string text, IEnumerable<string> overrides)
    {
        var settings = overrides.Where(change => !IsLabelOrSeed(change)).ToList();
        if (string.IsNullOrWhiteSpace(text) || new ScenarioSource("", text).Parse(settings, new Problems()) is not MapNode root)
            return Unknown;

        return new RunSetUp(string.Join("; ", settings), DigestOf(root.Without("labels", "seed")));
    }

    /// <param name="source">As a run's file has it: the scenario, then a comment for each option, then any lab file.</param>
    public static RunSetUp OfStored(string source)
    {
        var text = source.Split("\n# --lab ")[0];
        var options = text.Split('\n').Reverse().TakeWhile(line => line.StartsWith("# --", StringComparison.Ordinal)).Reverse();
        return Of(
            text,
            options.Where(line => line.StartsWith(SetPrefix, StringComparison.Ordinal)).Select(line => line[SetPrefix.Length..])
        );
    }

    // The letter keeps a spreadsheet from taking the digest for a number.
    internal static string DigestOf(YamlNode document) =>
        $"s{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(YamlWriter.Flow(InOrder(document)))))[..8]}";

    private static bool IsLabelOrSeed(string change) => change.Split('=', '.')[0].Trim().ToLowerInvariant() is "labels" or "seed";

    private static YamlNode InOrder(YamlNode node) =>
        node switch
        {
            ListNode list => list with { Items = [.. list.Items.Select(InOrder)] },
            MapNode map => map with
            {
                Entries =
                [
                    .. map
                        .Entries.Select(entry => entry with { Key = entry.Key.ToLowerInvariant(), Value = InOrder(entry.Value) })
                        .OrderBy(entry => entry.Key, StringComparer.Ordinal),
                ],
            },
            _ => node,
        };
}

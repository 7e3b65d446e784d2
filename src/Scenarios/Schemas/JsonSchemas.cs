using System.Text.Json.Nodes;
using SwarmActors.Core.Behaviours;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Scenarios.Protocols;
using SwarmActors.Scenarios.Reading;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Schemas;

/// <summary>
/// JSON Schemas that give an editor completion. They come from the readers themselves, so they cannot drift from them.
/// </summary>
public static class JsonSchemas
{
    // An invalid folder, so that the readers find none of the files that a probe document names.
    private const string InvalidFolder = "\0";

    public static ImmutableArray<string> Kinds { get; } = ["scenario", "lab", "cluster", "protocol"];

    /// <param name="kind">One of <see cref="Kinds"/>.</param>
    public static JsonObject Of(string kind, BehaviourCatalogue behaviours)
    {
        Action<YamlSection> read = kind switch
        {
            "scenario" => root =>
                ScenarioReader.Read(root, new ScenarioSource($"{InvalidFolder}/scenario.yaml", ""), behaviours, out _),
            "lab" => root => LabReader.Read(root, InvalidFolder),
            "protocol" => root => ProtocolFile.Read(root),
            _ => root => ClusterFile.Read(root, $"{InvalidFolder}/cluster.yaml"),
        };
        var shared = new JsonObject();
        var schema = new SchemaProbe(read)
            .Run(start: kind == "scenario" ? "{cars: [{start: [0, 0]}]}" : "{}")
            .GroupSchema(shared);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", $"A SwarmActors {kind} file");
        schema["definitions"] = shared;
        return schema;
    }
}

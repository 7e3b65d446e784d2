using System.Text.Json.Nodes;
using SwarmActors.Core.Behaviours;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Scenarios.Reading;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Schemas;

/// <summary>JSON Schemas that give an editor completion. They come from the readers themselves, so they cannot drift from them.</summary>
public static class JsonSchemas
{
    // The readers look for the files that a document names, and must find none.
    private const string Nowhere = "\0";

    public static ImmutableArray<string> Kinds { get; } = ["scenario", "lab", "cluster"];

    /// <param name="kind">One of <see cref="Kinds"/>.</param>
    public static JsonObject Of(string kind, BehaviourCatalogue behaviours)
    {
        Action<Section> read = kind switch
        {
            "scenario" => root =>
                ScenarioReader.Read(root, new ScenarioSource($"{Nowhere}/scenario.yaml", ""), behaviours, out _),
            "lab" => root => LabReader.Read(root, Nowhere),
            _ => root => ClusterFile.Read(root, $"{Nowhere}/cluster.yaml"),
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

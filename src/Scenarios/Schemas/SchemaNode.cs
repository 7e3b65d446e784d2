using System.Text.Json.Nodes;

namespace SwarmActors.Scenarios.Schemas;

/// <summary>
/// The schema of one path in a document: the forms that its value may take, and the schemas of its keys or items.
/// </summary>
internal sealed class SchemaNode
{
    public HashSet<ValueForm> Forms { get; } = [];

    public SortedDictionary<string, SchemaNode> Keys { get; } = new(StringComparer.Ordinal);

    public SchemaNode? Item { get; set; }

    /// <param name="shared">
    /// The schema's definitions. A group that occurs in several places is written once there, under its first key.
    /// </param>
    public JsonNode ToSchema(string key, JsonObject shared)
    {
        var words = Forms.OfType<ValueForm.Keyword>().Select(word => word.Spelling).Order(StringComparer.Ordinal).ToList();
        var numbers = Forms.OfType<ValueForm.Number>().ToList();
        List<JsonNode> alternatives =
        [
            .. words is []
                ? []
                : new[] { new JsonObject { ["enum"] = new JsonArray([.. words.Select(word => (JsonNode)word)]) } },
            .. numbers is []
                ? []
                : new[]
                {
                    Range(
                        numbers.TrueForAll(number => number.IsWhole),
                        numbers.Min(number => number.Least),
                        numbers.Max(number => number.Most)
                    ),
                },
            .. Forms
                .Select(form => SchemaOf(form, key, shared))
                .OfType<JsonNode>()
                .OrderBy(alternative => alternative.ToJsonString(), StringComparer.Ordinal),
        ];
        return alternatives switch
        {
            [] => new JsonObject(),
            [var only] => only,
            _ => new JsonObject { ["anyOf"] = new JsonArray([.. alternatives]) },
        };
    }

    public JsonObject GroupSchema(JsonObject shared) =>
        Forms.Contains(new ValueForm.OpenGroup())
            ? new() { ["type"] = "object" }
            : new()
            {
                ["type"] = new JsonArray("object", "null"),
                ["properties"] = new JsonObject(
                    Keys.Select(each => KeyValuePair.Create(each.Key, (JsonNode?)each.Value.ToSchema(each.Key, shared)))
                ),
                ["additionalProperties"] = false,
            };

    private static JsonObject Range(bool isWhole, double least, double most) =>
        most >= long.MaxValue
            ? new() { ["type"] = "integer" }
            : new()
            {
                ["type"] = isWhole ? "integer" : "number",
                ["minimum"] = least,
                ["maximum"] = most,
            };

    private static JsonObject Reference(JsonObject group, string key, JsonObject shared)
    {
        var name = shared.FirstOrDefault(known => JsonNode.DeepEquals(known.Value, group)).Key;
        if (name is null)
            shared[name = shared.ContainsKey(key) ? $"{key}-{shared.Count}" : key] = group;

        return new JsonObject { ["$ref"] = $"#/definitions/{name}" };
    }

    private JsonObject? SchemaOf(ValueForm form, string key, JsonObject shared) =>
        form switch
        {
            ValueForm.Flag => new() { ["type"] = "boolean" },

            // A name such as 7 is text too.
            ValueForm.Text => new() { ["type"] = new JsonArray("string", "number") },
            ValueForm.Pair(var least, var most) => new()
            {
                ["type"] = "array",
                ["items"] = Range(isWhole: false, least, most),
                ["minItems"] = 2,
                ["maxItems"] = 2,
            },
            ValueForm.List => new()
            {
                ["type"] = new JsonArray("array", "null"),
                ["items"] = Item?.ToSchema(key, shared) ?? new JsonObject(),
            },
            ValueForm.Group => Reference(GroupSchema(shared), key, shared),
            _ => null,
        };
}

using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Schemas;

/// <summary>
/// Infers a reader's schema by giving it test documents and recording what it requests. Each key is tried in every form and with
/// every word that is requested, since one value, such as a fault's kind, can make the reader request further keys.
/// </summary>
internal sealed class SchemaProbe(Action<YamlSection> read)
{
    private static readonly ScalarNode One = Word("1");
    private static readonly MapNode Empty = new(default, []);

    /// <param name="start">The base document, to which each tested value is added.</param>
    public SchemaNode Run(string start)
    {
        var root = new SchemaNode();
        ExploreGroup(root, path: "", (MapNode)YamlParser.ParseValue(start, default, new Problems())!, group => group);
        return root;
    }

    private static ScalarNode Word(string text) => new(default, text, IsQuoted: false);

    private static ListNode ListOf(params ReadOnlySpan<YamlNode> items) => new(default, [.. items]);

    private static MapNode With(MapNode group, string key, YamlNode value) =>
        group with
        {
            Entries = group.Entries.RemoveAll(entry => entry.Key == key).Add(new MapEntry(key, default, value)),
        };

    /// <param name="embed">Makes a whole document with this group in its place.</param>
    private void ExploreGroup(SchemaNode schema, string path, MapNode group, Func<YamlNode, YamlNode> embed)
    {
        var trace = TraceOf(embed(group));
        foreach (var ((_, key), example) in trace.Examples.Where(each => each.Key.Group == path && group[each.Key.Key] is null))
            group = With(group, key, YamlParser.ParseValue(example, default, new Problems()) ?? One);

        var keys = TraceOf(embed(group)).Keys.Where(each => each.Group == path).Select(each => each.Key).Distinct();
        foreach (var key in keys.Where(key => schema.Keys.TryAdd(key, new SchemaNode())).ToList())
        {
            var values = ExploreValue(schema.Keys[key], path == "" ? key : $"{path}.{key}", value =>
                embed(With(group, key, value))
            );
            foreach (
                var value in values.Where(value =>
                    TraceOf(embed(With(group, key, value)))
                        .Keys.Any(each => each.Group == path && !schema.Keys.ContainsKey(each.Key))
                )
            )
            {
                ExploreGroup(schema, path, With(group, key, value), embed);
            }

            // A key that several words share may have another range under each.
            foreach (var word in values.OfType<ScalarNode>().Where(word => word != One))
                AddRangesFor(schema, path, With(group, key, word), key, embed);
        }
    }

    private void AddRangesFor(SchemaNode schema, string path, MapNode group, string except, Func<YamlNode, YamlNode> embed)
    {
        foreach (
            var key in TraceOf(embed(group))
                .Keys.Where(each => each.Group == path && each.Key != except)
                .Select(each => each.Key)
                .Distinct()
        )
        {
            schema
                .Keys.GetValueOrDefault(key)
                ?.Forms.UnionWith(
                    FormsAt(path == "" ? key : $"{path}.{key}", embed(With(group, key, One)))
                        .Where(form => form is ValueForm.Number or ValueForm.Keyword)
                );
        }
    }

    /// <summary>Probes one value in every form, and returns the values that were tried.</summary>
    private List<YamlNode> ExploreValue(SchemaNode schema, string path, Func<YamlNode, YamlNode> embed)
    {
        List<YamlNode> values = [One, ListOf(One, One), ListOf(ListOf(One, One)), ListOf(One, One, One), Empty];
        values.ForEach(value => schema.Forms.UnionWith(FormsAt(path, embed(value))));
        if (schema.Forms.Contains(new ValueForm.Group()))
            ExploreGroup(schema, path, Empty, embed);
        if (schema.Forms.Contains(new ValueForm.List()))
            ExploreValue(schema.Item ??= new SchemaNode(), $"{path}[0]", item => embed(ListOf(item)));

        return [.. values, .. schema.Forms.OfType<ValueForm.Keyword>().Select(word => Word(word.Spelling))];
    }

    private IEnumerable<ValueForm> FormsAt(string path, YamlNode document) =>
        TraceOf(document).Forms.Where(each => each.Path == path).Select(each => each.Form);

    private ReaderTrace TraceOf(YamlNode document)
    {
        var trace = new ReaderTrace();
        new Setting(document, Path: "", new Problems { Trace = trace }).Read(read);
        return trace;
    }
}

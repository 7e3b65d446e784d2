using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Schemas;

/// <summary>
/// Finds out what a reader takes by giving it documents and noting what it asks of them. Each key is tried in every shape and
/// with every word that is asked for, since one value, such as a fault's kind, can make the reader ask for further keys.
/// </summary>
internal sealed class SchemaProbe(Action<Section> read)
{
    private static readonly ScalarNode One = Word("1");
    private static readonly MapNode Empty = new(default, []);

    /// <param name="start">What every document holds besides that which is being tried.</param>
    public SchemaNode Run(string start)
    {
        var root = new SchemaNode();
        ExploreGroup(root, path: "", (MapNode)YamlParser.ParseValue(start, default, new Problems())!, group => group);
        return root;
    }

    private static ScalarNode Word(string text) => new(default, text, IsQuoted: false);

    private static ListNode ListOf(params ReadOnlySpan<Node> items) => new(default, [.. items]);

    private static MapNode With(MapNode group, string key, Node value) =>
        group with
        {
            Entries = group.Entries.RemoveAll(entry => entry.Key == key).Add(new Entry(key, default, value)),
        };

    /// <param name="within">Makes a whole document with this group in its place.</param>
    private void ExploreGroup(SchemaNode outline, string path, MapNode group, Func<Node, Node> within)
    {
        var asked = Ask(within(group));
        foreach (var ((_, key), example) in asked.Examples.Where(each => each.Key.Group == path && group[each.Key.Key] is null))
            group = With(group, key, YamlParser.ParseValue(example, default, new Problems()) ?? One);

        var keys = Ask(within(group)).Keys.Where(each => each.Group == path).Select(each => each.Key).Distinct();
        foreach (var key in keys.Where(key => outline.Keys.TryAdd(key, new SchemaNode())).ToList())
        {
            var values = ExploreValue(outline.Keys[key], path == "" ? key : $"{path}.{key}", value =>
                within(With(group, key, value))
            );
            foreach (
                var value in values.Where(value =>
                    Ask(within(With(group, key, value)))
                        .Keys.Any(each => each.Group == path && !outline.Keys.ContainsKey(each.Key))
                )
            )
            {
                ExploreGroup(outline, path, With(group, key, value), within);
            }

            // A key that several words share may have another range under each.
            foreach (var word in values.OfType<ScalarNode>().Where(word => word != One))
                Widen(outline, path, With(group, key, word), key, within);
        }
    }

    private void Widen(SchemaNode outline, string path, MapNode group, string except, Func<Node, Node> within)
    {
        foreach (
            var key in Ask(within(group))
                .Keys.Where(each => each.Group == path && each.Key != except)
                .Select(each => each.Key)
                .Distinct()
        )
        {
            outline
                .Keys.GetValueOrDefault(key)
                ?.Forms.UnionWith(
                    FormsAt(path == "" ? key : $"{path}.{key}", within(With(group, key, One)))
                        .Where(form => form is ValueForm.Number or ValueForm.Word)
                );
        }
    }

    /// <summary>Gives the values that it tried.</summary>
    private List<Node> ExploreValue(SchemaNode outline, string path, Func<Node, Node> within)
    {
        List<Node> values = [One, ListOf(One, One), ListOf(ListOf(One, One)), ListOf(One, One, One), Empty];
        values.ForEach(value => outline.Forms.UnionWith(FormsAt(path, within(value))));
        if (outline.Forms.Contains(new ValueForm.Group()))
            ExploreGroup(outline, path, Empty, within);
        if (outline.Forms.Contains(new ValueForm.List()))
            ExploreValue(outline.Item ??= new SchemaNode(), $"{path}[0]", item => within(ListOf(item)));

        return [.. values, .. outline.Forms.OfType<ValueForm.Word>().Select(word => Word(word.Spelling))];
    }

    private IEnumerable<ValueForm> FormsAt(string path, Node document) =>
        Ask(document).Forms.Where(each => each.Path == path).Select(each => each.Form);

    private ReaderTrace Ask(Node document)
    {
        var questions = new ReaderTrace();
        new Setting(document, Path: "", new Problems { Questions = questions }).Read(read);
        return questions;
    }
}

using SwarmActors.Core.Geometry;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Schemas;

namespace SwarmActors.Scenarios.Yaml;

/// <summary>
/// One value of a YAML document. Each method that reads it reports an error and returns null if the value is invalid.
/// </summary>
/// <param name="Path">How messages name it, such as <c>cars[1].speed</c>.</param>
internal sealed record Setting(YamlNode Node, string Path, Problems Problems)
{
    public SourceLocation At => Node.At;

    /// <summary>The factor on the scene's lengths and speeds, here and in every setting within this one.</summary>
    public double Scale { get; init; } = 1;

    public bool IsWord(string word)
    {
        Problems.Trace?.Forms.Add((Path, new ValueForm.Keyword(word)));
        return Is(word);
    }

    /// <param name="complaint">The rest of a sentence that begins with the setting's path.</param>
    public void Error(string complaint) => Problems.Error(At, $"{Path} {complaint}");

    public double? Number(Interval allowed)
    {
        Problems.Trace?.Forms.Add((Path, new ValueForm.Number(allowed.Min, allowed.Max, IsWhole: false)));
        if (Node is not ScalarNode scalar || NumberParser.Parse(scalar.Text) is not { } number)
            return Refuse<double?>($"which is not a number. Give one {allowed}, with no unit");
        if (NumberParser.Lone(scalar.Text) is null)
            return Refuse<double?>($"which may be {number} or {number * 1000:0}. Write one of those");

        if (allowed.Contains(number))
            return number;

        Error($"is {scalar.Text}, which is out of range. Give a number {allowed}.");
        return null;
    }

    /// <summary>A length or a speed of the scene, and so not one of a real body.</summary>
    public double? Scaled(Interval allowed) => Number(allowed) * Scale;

    public long? WholeNumber(long min, long max) =>
        NodeAs(new ValueForm.Number(min, max, IsWhole: true)) is ScalarNode scalar
        && NumberParser.Whole(scalar.Text) is { } number
        && number >= min
        && number <= max
            ? number
            : Refuse<long?>(
                max == long.MaxValue ? "but must be a whole number, such as 1" : $"but must be a whole number from {min} to {max}"
            );

    public double? Radians() =>
        Number(InputLimits.Degrees) * (Math.PI / 180) is { } angle ? Core.Maths.PortableMath.Wrap(angle) : null;

    public bool? Flag() =>
        NodeAs(new ValueForm.Flag()) is ScalarNode && (Is("true") || Is("yes") || Is("on")) ? true
        : Is("false") || Is("no") || Is("off") ? false
        : Refuse<bool?>("but must be true or false");

    public string? Text() =>
        NodeAs(new ValueForm.Text()) is ScalarNode { IsNull: false, Text: var text }
        && !string.IsNullOrWhiteSpace(text)
        && text.Length <= InputLimits.Text
        && !text.Any(char.IsControl)
            ? text
            : Refuse<string>(
                $"but must be one line of text{(Node is ScalarNode { Text.Length: > InputLimits.Text } ? $", of at most {InputLimits.Text:N0} characters" : "")}"
            );

    /// <summary>Reads one of these words. Every word is tested, so that schema generation records them all.</summary>
    public string? Choice(params IReadOnlyList<string> choices) =>
        choices.Where(IsWord).ToList().FirstOrDefault()
        ?? Refuse<string>(
            $"which is not known. {SpellingSuggester.Suggest((Node as ScalarNode)?.Text ?? "", choices).TrimEnd('.')}"
        );

    public Vec2? Point() => Pair(InputLimits.Coordinate, "[x, y], such as [1, -0.5]") * Scale;

    /// <param name="form">How to write it, for the error message.</param>
    public Vec2? Pair(Interval allowed, string form) =>
        NodeAs(new ValueForm.Pair(allowed.Min, allowed.Max)) is not ListNode { Items.Length: 2 } pair
            ? Refuse<Vec2?>(
                $"but must be {form}{(Node is ListNode { Items: [ScalarNode, _, _] or [ScalarNode, _, _, _] } ? ". In brackets, write decimals with a point" : "")}"
            )
        : ItemsOf(pair).Select(item => item.Number(allowed)).ToArray() is [{ } x, { } y] ? new Vec2(x, y)
        : null;

    /// <summary>A pair whose first number is not above its second.</summary>
    public Vec2? Span(Interval allowed, string form) =>
        Pair(allowed, form) is var pair && pair?.X > pair?.Y ? Refuse<Vec2?>($"in the wrong order. Give {form}") : pair;

    public string? FilePath(string folder) => Text() is { } file ? InputFile.PathIn(folder, file) : null;

    /// <summary>The entries of a list of points. One point may stand without the list.</summary>
    public ImmutableArray<Setting> PointItems() =>
        Node switch
        {
            ListNode { Items: [ScalarNode, ..] } => [this],
            ListNode => Items(),
            _ => Refuse<ImmutableArray<Setting>?>("but must be a list of points, such as [[0, 1], [2, 1]]") ?? [],
        };

    public ImmutableArray<Setting> Items() =>
        NodeAs(new ValueForm.List()) switch
        {
            ListNode list => ItemsOf(list),
            ScalarNode { IsNull: true } => [],
            _ => Refuse<ImmutableArray<Setting>?>("but must be a list. Start each entry with \"- \"") ?? [],
        };

    /// <summary>The entries of a list, or the one value that stands in its place.</summary>
    public ImmutableArray<Setting> OneOrMore() => Node is ListNode ? Items() : [this];

    /// <summary>
    /// This setting; null after reporting an error if it is a list of more than <paramref name="entries"/> items.
    /// </summary>
    public Setting? AtMost(int entries) =>
        Node is ListNode list && list.Items.Length > entries
            ? Refuse<Setting>($"and may have at most {entries:N0} entries")
            : this;

    /// <summary>Reads a group of settings, then reports every key in it that <paramref name="read"/> did not ask for.</summary>
    public T? Group<T>(Func<YamlSection, T?> read)
        where T : class
    {
        if (NodeAs(new ValueForm.Group()) is not (MapNode or ScalarNode { IsNull: true }))
            return Refuse<T>("but must be a group of settings, such as {name: value}, with a space after each colon");

        var section = new YamlSection(this, Node as MapNode ?? new MapNode(At, []));
        var result = read(section);
        section.ReportUnknownKeys();
        return result;
    }

    /// <summary>The same for a reader that gives nothing back.</summary>
    public void Read(Action<YamlSection> read) =>
        Group<object>(section =>
        {
            read(section);
            return null;
        });

    public void ReadEach(Action<YamlSection> read)
    {
        foreach (var item in Items().TakeWhile(_ => !Problems.IsFull))
            item.Read(read);
    }

    private bool Is(string word) => Node is ScalarNode scalar && scalar.Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    private ImmutableArray<Setting> ItemsOf(ListNode list) =>
        [.. list.Items.Select((item, index) => this with { Node = item, Path = $"{Path}[{index}]" })];

    /// <summary>The node, after noting the form in which a reader wants it.</summary>
    private YamlNode NodeAs(ValueForm form)
    {
        Problems.Trace?.Forms.Add((Path, form));
        return Node;
    }

    private T? Refuse<T>(string complaint)
    {
        Problems.Error(
            At,
            $"{(Path == "" ? "the file" : Path)} is {Node.Describe()}, {complaint}{(complaint.EndsWith('?') ? "" : ".")}"
        );
        return default;
    }
}

using SwarmActors.Scenarios.Schemas;

namespace SwarmActors.Tests.Scenarios;

[Trait("Tier", "Slow")]
public sealed class SchemaTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public static TheoryData<string> Kinds => [.. JsonSchemas.Kinds];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task The_schema_in_config_is_the_one_that_the_code_gives(string kind) =>
        Assert.Equal(await File.ReadAllTextAsync(SchemaOf(kind)), (await Tool.RunAsync("schema", kind)).Succeeded().Out);

    [SkippableTheory]
    [InlineData("scenario", "config/scenarios")]
    [InlineData("scenario", "tests/Faults/Found")]
    [InlineData("lab", "config/labs")]
    [InlineData("cluster", "config/cluster")]
    [InlineData("protocol", "config/protocols")]
    public async Task Every_example_fits_its_schema(string kind, string folder) =>
        Assert.Equal("", await MisfitsAsync(kind, Directory.GetFiles(Path.Combine(TestPaths.Repository, folder), "*.yaml")));

    [SkippableFact]
    public async Task A_wrong_key_word_range_or_shape_does_not_fit()
    {
        string[] wrong =
        [
            "cars: [{start: [0, 0], max_sped: 1}]",
            "defaults: {vehicle: tank}",
            "rate: 5000",
            "wheelchair: {start: [0, 0, 0]}",
            "timeline: [{at: 1, behaviour: {model: circle, diamter: 1}}]",
        ];

        var misfits = await MisfitsAsync("scenario", [.. wrong.Select((text, index) => _scratch.Write($"{index}.yaml", text))]);

        Assert.Equal(wrong.Length, misfits.Count(letter => letter == '\n'));
    }

    private static string SchemaOf(string kind) => Path.Combine(TestPaths.Repository, "config", "schemas", $"{kind}.schema.json");

    private static async Task<string> MisfitsAsync(string kind, string[] files)
    {
        Assert.NotEmpty(files);
        return (await Tool.NodeAsync("Scenarios/check-schemas.js", [SchemaOf(kind), .. files])).Succeeded().Out;
    }
}

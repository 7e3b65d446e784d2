namespace SwarmActors.Tests.Scenarios;

/// <summary>Each input is refused by a process with a limited heap.</summary>
[Trait("Tier", "Slow")]
public sealed class LimitTests : IDisposable
{
    private const string Car = "cars: [{start: [2, 2]}]\n";
    private const string Driven = Car + "wheelchair: {drive: data}";

    private static readonly Dictionary<string, (Func<string> Scenario, Func<string>? Data)> Cases = new()
    {
        ["nested more than 32 deep"] = (() => new string('[', 1_000_000), null),
        ["more than 2,500,000 values"] = (() => "a0: &a0 [1]\n" + Repeat(30, n => $"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n"), null),
        ["at most 4,000 characters"] = (() => $"{Car}name: {new string('a', 4001)}", null),
        ["may have at most 10,000 entries"] = (
            () => $"{Car}obstacles: [&o {{at: [0, 0], radius: 1}}{Repeat(10_000, _ => ", *o")}]",
            null
        ),
        ["there are more problems"] = (() => $"cars: [&c {{start: [0, 0]}}{Repeat(100_000, _ => ", *c")}]", null),
        ["about 8,000 bodies in range"] = (() => "{arena: none, crowds: [{count: 8000, behaviour: flock}]}", null),
        ["more than 2,000,000 lines"] = (() => Driven, () => new string('\n', 2_000_001)),
        ["longer than 1,000,000 characters"] = (() => Driven, () => "t,x,y\n\"" + new string('1', 20_000_000)),
        ["more than 8,000,000 values"] = (
            () => Driven,
            () => $"t,x,y{new string(',', 1000)}\n" + Repeat(8000, t => $"{t},0,0{new string(',', 1000)}\n")
        ),
        ["more than 2,000,000 poses"] = (
            () => Driven,
            () =>
                $"Objects\n100\n,,{Repeat(100, n => $"s{n},,,")}\nFrame,Sub Frame{Repeat(100, _ => ",TX,TY,TZ")}\n,{Repeat(300, _ => ",mm")}\n{Repeat(20_001, n => $"{n}\n")}"
        ),
        ["from 1 to 64,000,000"] = (() => $"{Car}map: map.yaml", () => "P5 30000 30000 255 "),
    };

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Messages => [.. Cases.Keys];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Messages))]
    public async Task Input_past_a_limit_is_refused_with_that_limit_within_a_gigabyte_of_memory(string message)
    {
        _scratch.Write("data", Cases[message].Data?.Invoke() ?? "");
        _scratch.Write("map.yaml", "{image: data, resolution: 0.05, origin: [0, 0, 0]}");
        using var tool = Tool.Start(
            ["dotnet", Tool.Assembly, "check", _scratch.Write("s.yaml", Cases[message].Scenario())],
            ("DOTNET_GCHeapHardLimit", "0x30000000")
        );

        var result = await tool.FinishAsync();

        Assert.Contains(message, result.Error);
        Assert.Equal(2, result.Status);
    }

    private static string Repeat(int count, Func<int, string> text) => string.Concat(Enumerable.Range(0, count).Select(text));
}

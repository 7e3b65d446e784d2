using System.Text;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Tests.Scenarios;

[Trait("Tier", "Slow")]
public sealed class SavedFileTests : IDisposable
{
    private const string Plain = """
        duration: 2
        wheelchair: {drive: drive.csv}
        defaults: {vehicle: differential, behaviour: social-force}
        cars:
          - name: Zoë
            start: [1, 2]
            radius: 0.25
            goals: [1, -2]
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("de_DE.UTF-8", "utf-16")]
    [InlineData("tr_TR.UTF-8", "latin1")]
    public async Task A_scenario_and_its_drive_as_people_save_them_give_the_same_run(string language, string encoding)
    {
        _scratch.Write("drive.csv", "t,x,y\n0,0,-2\n1.5,0.25,-1\n");
        var plain = await Tool.RunAsync("run", _scratch.Write("plain.yaml", Plain), "--no-record", "--json");
        var saved = Plain.ToUpperInvariant().Replace("DRIVE.CSV", "drivé 1.csv").Replace("0.25", "0,25");
        await File.WriteAllTextAsync(_scratch["my trial.yaml"], saved.ReplaceLineEndings("\r\n"), Encoding.GetEncoding(encoding));
        await File.WriteAllTextAsync(
            _scratch["drivé 1.csv"],
            "Fahrt 1\r\n\r\nY;Notiz;T;X\r\n-2;é;0;0\r\n;;;\r\n-1;;1,5;0,25\r\n",
            Encoding.GetEncoding(encoding)
        );

        using var tool = Tool.Start(
            ["dotnet", Tool.Assembly, "run", _scratch["my trial.yaml"], "--no-record", "--json"],
            ("LC_ALL", language),
            ("LANG", language)
        );

        Assert.Equal((string)plain.Succeeded().Json["digest"]!, (string)(await tool.FinishAsync()).Succeeded().Json["digest"]!);
    }

    [Theory]
    [InlineData("duration: 1,500\ncars: [{start: [0, 0]}]", "which may be 1.5 or 1500")]
    [InlineData("cars: [{start: [0,5, 1]}]", "In brackets, write decimals with a point")]
    [InlineData("seed: 1\nSeed: 2\ncars: [{start: [0, 0]}]", "Seed is set twice")]
    public void Ambiguous_input_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => TestEngine.Load(text)).Message);

    [Fact]
    public void A_setting_on_the_command_line_replaces_one_in_another_case() =>
        Assert.Equal(7, TestEngine.Load("Seed: 1\nCars: [{start: [0, 0]}]", "seed=7").Seed);
}

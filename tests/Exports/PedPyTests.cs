namespace SwarmActors.Tests.Exports;

public sealed class PedPyTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_rate_and_the_unit_stand_above_the_rows_and_names_only_below_them()
    {
        var scenario = TestEngine.Load(
            "head-on",
            "rate=62.5",
            "duration=1",
            "cars[0].name=robin cm",
            "timeline=[{at: 0.5, remove: green}]",
            "obstacles=[{at: [2.5, 0], radius: 0.2, path: [2.5, 1]}]"
        );
        var run = await Recorded.RunAsync(_scratch["run.db"], scenario);

        (await Tool.RunAsync("export", _scratch["run.db"], "--format", "pedpy", "--out", _scratch["run.txt"])).Succeeded();

        var lines = await File.ReadAllLinesAsync(_scratch["run.txt"]);
        Assert.Equal(["# framerate: 62.5 fps", "# id frame x/m y/m z/m", "1\t0\t-0.8\t2.5\t0"], lines[..3]);
        Assert.Equal(
            ["# 1 is the car robin cm", "# 2 is the car green", "# 3 is the car blue", "# 4 is the wheelchair wheelchair"],
            lines[^4..]
        );
        var rows = lines[2..^4].Select(line => Array.ConvertAll(line.Split('\t'), double.Parse)).ToList();
        Assert.Equal([64, 32, 64, 64], rows.CountBy(row => row[0]).Select(body => body.Value));
        Assert.All(rows, row => Expect.Near(run.Frames[(int)row[1]].States[(int)row[0] - 1].Position, new(row[2], row[3]), 1e-6));
    }
}

using SwarmActors.Scenarios;

namespace SwarmActors.Tests.Scenarios;

public sealed class ViconDriveTests : IDisposable
{
    private const string Export = """
        Objects
        10
        ,,Global Angle wand:wand,,,,,,Global Angle chair:chair,,,,,
        Frame,Sub Frame,RX,RY,RZ,TX,TY,TZ,RX,RY,RZ,TX,TY,TZ
        ,,rad,rad,rad,mm,mm,mm,rad,rad,rad,mm,mm,mm
        7,0,0,0,0,5,5,5,,,,,,
        8,0,,,,,,,0,0,0,1000,-2000,900
        9,0,,,,,,,0,0,0,0,0,0
        10,0,,,,,,,0,0,0,1000,-1900,900
        30,0,,,,,,,0,0,0,1000,-1000,900
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_subjects_drive_is_in_metres_from_when_it_is_first_seen_without_its_hidden_frames()
    {
        var loaded = new ScenarioSource(
            Write("drive: export.csv, subject: chair, shift: [-1, 0]"),
            File.ReadAllText(_scratch["s.yaml"])
        ).Load();

        Assert.Equal(
            [(0, new(0, -2)), (0.2, new(0, -1.9)), (2.2, new Vec2(0, -1))],
            loaded.Scenario.Wheelchair!.Script.Drive.Select(sample =>
                (Math.Round(sample.Time, 9), new Vec2(sample.Position.X, Math.Round(sample.Position.Y, 9)))
            )
        );
        Assert.Contains(loaded.Warnings, warning => $"{warning}".Contains("chair is hidden for 2.0 s from 0.3 s on"));
    }

    [Theory]
    [InlineData("drive: export.csv", "is a Vicon export of 2 subjects. Say which, such as subject: wand. It has wand, chair.")]
    [InlineData("drive: export.csv, subject: chiar", "Did you mean chair?")]
    [InlineData("drive: export.csv, subject: wand", "shows wand in fewer than two frames")]
    [InlineData("drive: table.csv, subject: chair", "wheelchair.subject is for a Vicon export")]
    public async Task A_drive_with_a_missing_or_wrong_subject_is_refused_with_the_cause(string keys, string message)
    {
        var result = await Tool.RunAsync("check", Write(keys));

        Assert.Equal(2, result.Status);
        Assert.Contains(message, result.Error);
    }

    private string Write(string keys)
    {
        _scratch.Write("export.csv", Export);
        _scratch.Write("table.csv", "t,x,y\n0,0,0\n1,0,1\n");
        return _scratch.Write("s.yaml", $"wheelchair: {{{keys}}}\ncars: [{{start: [2, 2]}}]");
    }
}

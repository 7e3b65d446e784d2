using System.Security.Cryptography;
using SwarmActors.Core.Acts;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Tests.Recording;

/// <summary>The files in <c>Formats</c> were written by the first release of each format, and must never be written again.</summary>
public sealed class FormatTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("1-simulated.db", "d48c9747d8c839f3", "0f532546c8f0a3f21d2f273d5f32586395d7840a812304ba882c948e8d0e76e2")]
    [InlineData("1-lab.db", "031e46424a929404", "a0f8ec636ac22317ea3b009bce6854e1def33895bd5d23d9d3f9bc43de1af246")]
    public async Task A_stored_run_opens_whole_and_is_not_changed_by_being_read(string name, string digest, string csv)
    {
        File.Copy(PathOf(name), _scratch["run.db"]);

        var json = (await Tool.RunAsync("replay", _scratch["run.db"], "--json")).Succeeded().Json;
        (await Tool.RunAsync("export", _scratch["run.db"], "--out", _scratch["run.csv"])).Succeeded();

        Assert.Equal((digest, false), ((string)json["digest"]!, (bool)json["cut_short"]!));
        Assert.Equal(
            csv,
            Convert.ToHexStringLower(
                SHA256.HashData(
                    System.Text.Encoding.UTF8.GetBytes(File.ReadAllText(_scratch["run.csv"]).ReplaceLineEndings("\n"))
                )
            )
        );
        Assert.Equal(File.ReadAllBytes(PathOf(name)), File.ReadAllBytes(_scratch["run.db"]));
        Assert.Equal(["run.csv", "run.db"], _scratch.Files);
    }

    [Fact]
    public void Format_1_keeps_the_scenario_and_the_notes()
    {
        using RecordedRun simulated = RecordedRun.Open(PathOf("1-simulated.db")),
            lab = RecordedRun.Open(PathOf("1-lab.db"));
        var (scenario, notes) = (simulated.Scenario, simulated.Frames().Select(frame => frame.Notes).ToList());

        Assert.Equal(
            ("Zoë", true, 2, 1.0, 2),
            (
                scenario.Labels["participant"],
                scenario.Map!.IsBlocked(3, 0),
                scenario.Arm!.Links.Length,
                scenario.Cars[0].Encounter!.Lead,
                scenario.Faults.Length
            )
        );
        Assert.Equal(
            (11, 10, 1),
            (
                notes.Sum(note => note.Strikes.Length),
                notes.Count(note => note.IsUnseen(2)),
                notes.Sum(note => note.Contacts.Length)
            )
        );
        Assert.IsType<ChairCame>(Assert.Single(notes.SelectMany(note => note.Circumstances.Acts)));
        Assert.Single(notes.SelectMany(note => note.Circumstances.Disruptions), noted => noted.Kind == DisruptionKind.Restarted);
        Assert.Contains(notes.SelectMany(note => note.Progress), change => change.Progress.Route is { Waypoints.Length: > 0 });
        Assert.Equal(
            [0, 3],
            lab.Frames().SelectMany(frame => frame.Notes.Readings!.Sightings).Select(seen => seen.Body).Distinct().Order()
        );
        Assert.Equal(7.8, lab.Frames().SelectMany(frame => frame.Notes.Readings!.Reports).First().Volts);
    }

    [Fact]
    public async Task A_run_that_is_cut_off_or_damaged_anywhere_gives_what_it_has_or_a_message_and_is_left_as_it_is()
    {
        var (whole, random) = (await File.ReadAllBytesAsync(PathOf("1-simulated.db")), new Random(1));
        for (var trial = 0; trial < 200; trial++)
        {
            var bytes = whole[..(trial % 4 == 0 ? random.Next(whole.Length) : whole.Length)];
            for (var flip = 0; flip < trial % 4 * 3; flip++)
            {
                bytes[trial % 8 < 4 ? random.Next(bytes.Length) : random.Next(bytes.Length / 4096) * 4096 + random.Next(100)] ^=
                    (byte)random.Next(1, 256);
            }

            await File.WriteAllBytesAsync(_scratch["run.db"], bytes);

            var said = await Tool.RunAsync("replay", _scratch["run.db"]);

            Assert.True(
                said.Status == 0 || (said.Status == 2 && said.Error.Contains("run.db: ")),
                $"trial {trial}: {said.Error}"
            );
            Assert.Equal(bytes, await File.ReadAllBytesAsync(_scratch["run.db"]));
            Assert.Equal(["run.db"], _scratch.Files);
        }
    }

    private static string PathOf(string name) => Path.Combine(Places.Repository, "tests", "Recording", "Formats", name);
}

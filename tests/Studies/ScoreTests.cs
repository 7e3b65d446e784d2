using System.Text;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Tracks;
using SwarmActors.Studies.Scoring;
using Xunit.Abstractions;

namespace SwarmActors.Tests.Studies;

[Trait("Tier", "Slow")]
public sealed class ScoreTests(ITestOutputHelper output) : IDisposable
{
    private readonly Scratch _scratch = new();

    [SkippableTheory]
    [InlineData("eth_ucy/biwi_eth.txt", 15, 337, 5.3, 0.5337, 32.3, 0.58, 1.2)]
    [InlineData("eth_ucy/biwi_hotel.txt", 25, 286, 4.5, 0.2405, 18.5, 0.22, 0.3)]
    [InlineData("eth_ucy/crowds_zara01.txt", 25, 148, 10.8, 0.7569, 48.6, 0.83, 1.4)]
    [InlineData("pamela/S1*", 12.5, 84, 59.5, 0.6565, 72.6, 0.61, 4.8)]
    [InlineData("pamela/S2*", 12.5, 74, 47.3, 0.6590, 67.6, 0.53, 5.4)]
    [InlineData("pamela/S3*", 12.5, 78, 50.0, 0.5968, 65.4, 0.52, 10.3)]
    public async Task Pedestrian_is_more_like_real_people_than_either_baseline(
        string files,
        double fps,
        int people,
        double real,
        double straightAde,
        double straight,
        double ttcAde,
        double ttc
    )
    {
        var json = (await Tool.RunAsync(["score", .. SharedRecordings(files), "--fps", $"{fps}", "--json"])).Succeeded().Json;

        double Percent(string key) => Math.Round(100 * (double)json[key]!, 1);
        output.WriteLine($"{files}: {(double)json["ade"]!:0.0000} m, {Percent("close_share")}%");
        Assert.Equal(
            (people, real, straightAde, straight),
            (
                (int)json["pedestrians"]!,
                Percent("real_close_share"),
                Math.Round((double)json["straight_ade"]!, 4),
                Percent("straight_close_share")
            )
        );

        // The second baseline is known to two decimals, and is taken at its best.
        Expect.AtMost(Math.Min(straightAde, ttcAde - 0.005), (double)json["ade"]!);
        Expect.AtMost(Math.Min(Math.Abs(straight - real), Math.Abs(ttc - real)) - 0.1, Math.Abs(Percent("close_share") - real));
    }

    // None of these was used for fitting. The baselines' errors are those of another program.
    [SkippableTheory]
    [InlineData("eth_ucy/crowds_zara01.txt", 25, 0.69, 1.33, 0.83)]
    [InlineData("pamela/S1*", 12.5, 0.58, 1.02, 0.61)]
    [InlineData("pamela/S2*", 12.5, 0.58, 0.97, 0.53)]
    [InlineData("pamela/S3*", 12.5, 0.54, 0.92, 0.52)]
    [InlineData("citr/front*ped*", 29.97, 0.52, 0.52, 0.48)]
    [InlineData("citr/back*ped*", 29.97, 0.76, 0.66, 0.73)]
    public async Task Pedestrian_is_a_tenth_under_the_best_baseline(
        string files,
        double fps,
        double goalOnly,
        double helbing,
        double ttc
    )
    {
        var json = (await Tool.RunAsync(["score", .. SharedRecordings(files), "--fps", $"{fps}", "--json"])).Succeeded().Json;

        var baselines = json["baselines"]!.AsObject().Select(baseline => (double)baseline.Value!["ade"]!).ToList();
        Assert.Equal([goalOnly, helbing, ttc], baselines, (published, found) => Math.Abs(published - found) < 0.03);
        Expect.AtMost(0.9 * baselines.Min(), (double)json["ade"]!);
        if (files.StartsWith("pamela", StringComparison.Ordinal) && json["vehicle_distance"] is { } distance)
            Assert.Equal((double)json["real_vehicle_distance"]!, (double)distance, 0.15);
    }

    [SkippableTheory]
    [InlineData("citr/front*", 29.97, 16, 0, 0.5416, 0)]
    [InlineData("citr/back*", 29.97, 16, 0, 0.7745, 18.75)]
    [InlineData("citr/uni*ped*", 29.97, 16, 0, 0.3075, 6.25)]
    [InlineData("citr/bi*", 29.97, 16, 0, 0.4031, 18.75)]
    [InlineData("circle/*", null, 56, 57.1, 0.9502, 98.2)]
    public void The_straight_line_scores_as_published(
        string files,
        double? fps,
        int people,
        double real,
        double ade,
        double close
    )
    {
        var clips = Read(SharedRecordings(files), fps);
        var scorer = new PedestrianScorer([.. clips.SelectMany(clip => ScoredPedestrian.AllIn(clip))]);

        Assert.Equal(
            (people, ade, fps is not null),
            (scorer.Pedestrians, Math.Round(scorer.Straight.Ade, 4), scorer.Real.ToVehicle is not null)
        );
        Assert.Equal(real, 100 * scorer.Real.CloseShare, 0.05);
        Assert.Equal(close, 100 * scorer.Straight.CloseShare, 0.05);
    }

    [SkippableTheory]
    [InlineData("obsmat/eth*", 15.0, null, 360)]
    [InlineData("obsmat/hotel*", 25.0, null, 390)]
    [InlineData("obsmat/zara*", 25.0, null, 148)]
    [InlineData("juelich/uo*", 16.0, "cm", 61)]
    [InlineData("juelich/bo*", 16.0, "cm", 118)]
    [InlineData("juelich/040*", null, null, 75)]
    public void The_other_formats_are_read(string files, double? fps, string? unit, int people)
    {
        var clip = Read(SharedRecordings(files), fps, unit).Single();

        Assert.Equal(people, clip.People.Count());
        Assert.InRange(clip.WalkingSpeed, unit is null && fps is null ? 0.05 : 1, 1.8);
    }

    [Theory]
    [InlineData("", "{1}\t{0}.0\t{2}\t{3}", 1, "--fps 10")]
    [InlineData("", "{0} {1} {2} {3} 170", 100, "--fps 10 --unit cm")]
    [InlineData("", "  {1:e7}  {0:e7}  {2:e7}  0.0e+00  {3:e7}  0  0  0\r", 1, "--fps 10")]
    [InlineData("# framerate: 10 fps\n# \"\u00e9\n# id frame x/cm y/cm z/cm", "{0}\t{1}\t{2}\t{3}\t170", 100, "")]
    [InlineData("id,frame,label,x_est,y_est,vx_est,vy_est", "{0},{1},ped,{2},{3},0,0", 1, "--fps 10")]
    [InlineData("Trial 4\n\nY (mm);X (mm);Frame;ID", "{3};{2};{1};P{0}", 1000, "--fps 10")]
    [InlineData("t,name,kind,x,y", "{4},car{0},car,{2},{3}", 1, "")]
    [InlineData("", "{2} {3} 7 9 {0} {1}", 1, "--fps 10 --columns x,y,-,-,id,frame")]
    public async Task Each_form_of_one_recording_scores_alike(string header, string row, double scale, string options)
    {
        File.WriteAllText(_scratch["people.txt"], Recording(header, row, scale), Encoding.Latin1);

        var result = await Tool.RunAsync([
            "score",
            _scratch["people.txt"],
            "--behaviour",
            "seek",
            "--json",
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);

        // The first walks straight. The second goes 3 m east and then 4 m north, and the line takes 5 s for its 5 m.
        var off = Enumerable
            .Range(1, 70)
            .Average(i =>
                (new Vec2(0.6, 0.8) * Math.Min(i / 10.0, 5) - new Vec2(Math.Min(i / 10.0, 3), Math.Max(0, i / 10.0 - 3))).Length
            );
        Assert.Equal((2, ""), ((int)result.Succeeded().Json["pedestrians"]!, result.Error));
        Assert.Equal(off / 2, (double)result.Json["straight_ade"]!, 1e-6);
        Assert.Equal(off / 2, (double)result.Json["ade"]!, 0.04);
    }

    [Theory]
    [InlineData("{0} {1} {2} {3}", 1, "", 2, "does not say how many frames a second it has. Give that, such as --fps 25")]
    [InlineData(
        "{0} {1} {2} {3}",
        100,
        "--fps 10",
        2,
        "read as metres, its people walk at 100 m/s. Give its unit, such as --unit cm"
    )]
    [InlineData(
        "{2} {3} {0} {1}",
        1,
        "--fps 10",
        2,
        "its columns cannot be detected. Name them in order, such as --columns frame,id,x,y"
    )]
    [InlineData("{0} {1} {2} {3}", 1, "--fps 25", 0, "warning: its people walk at 2.50 m/s")]
    [InlineData("{0} {1} {2} {3}\n{0} {1} 0 0", 1, "--fps 10 --columns id,frame,x,y", 2, "is in this frame twice")]
    [InlineData("{0} {1} {2} {3}\n{0} 900 #N/A 0", 1, "--fps 10", 2, "\"#N/A\" is not a frame or a position")]
    [InlineData("{0} {1} {2} {3}", 1, "--fps 0.01", 2, "lasts over an hour")]
    [InlineData("words {0}", 1, "--fps 10", 2, "no rows of tracks")]
    [InlineData("{0} {1} {2} {3}", 1, "--fps 10 --set spase=1", 2, "Did you mean space?")]
    public async Task An_unclear_or_bad_recording_gets_a_message_that_says_what_to_give(
        string row,
        double scale,
        string options,
        int status,
        string message
    )
    {
        var result = await Tool.RunAsync([
            "score",
            _scratch.Write("people.txt", Recording("", row, scale)),
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);

        Assert.Contains(message, result.Error);
        Assert.Equal(status, result.Status);
    }

    [Fact]
    public async Task Recorded_people_come_and_go_among_live_cars_which_the_guard_keeps_off_them()
    {
        // Each crosses the floor in 6 s, and a new one comes every 2 s.
        var rows =
            from person in Enumerable.Range(0, 12)
            from step in Enumerable.Range(0, 16)
            select $"{person} {5 * person + step} {-3 + 0.4 * step} {person % 5 - 2}";
        _scratch.Write("people.txt", $"id frame x y\n{string.Join('\n', rows)}");
        var file = _scratch.Write(
            "among.yaml",
            "{duration: 30, tracks: {file: people.txt, fps: 2.5}, crowds: [{count: 5, goals: random, behaviour: seek}]}"
        );

        var json = (await Tool.RunAsync("run", file, "--out", _scratch["run.db"], "--json")).Succeeded().Json;
        var unguarded = await Tool.RunAsync(
            "run",
            file,
            "--no-record",
            "--set",
            "guard=false",
            "--set",
            "crowds[0].count=1",
            "--json"
        );

        using var run = RecordedRun.Open(_scratch["run.db"]);
        var frames = run.Frames().ToList();
        var third = frames.Where(frame => !frame.Notes.Absent.Contains(5 + 2)).ToList();
        Assert.InRange(third[0].Tick, 400, 700);
        Assert.Equal(1000, third[^1].Tick);
        Expect.Near(new(1, 0), frames[800].States[5 + 2].Position, 0.02);
        Assert.Equal(0, (int)json["contacts"]!);
        Expect.AtLeast(1, (int)unguarded.Json["contacts"]!);
        Assert.Null(await Recorded.VerifyAsync(run.Path));
        Assert.Equal(
            0,
            (
                await TestEngine.TallyAsync(
                    new ScenarioSource(file, File.ReadAllText(file)).Load(["faults=[{kind: pose-noise}]"]).Scenario
                )
            ).TroubledTicks
        );
        (await Tool.RunAsync("stress", file, "--runs", "3", "--out", _scratch["failure.yaml"])).Succeeded();
        (await Tool.RunAsync("report", run.Path, "--out", _scratch["run.html"])).Succeeded();
    }

    [Fact]
    public async Task Tuning_for_likeness_finds_the_inertia_of_someone_who_turns_gently()
    {
        var arc = Enumerable.Range(0, 61).Select(frame => $"1 {frame} {8 * Math.Sin(frame / 70.0)} {8 * Math.Cos(frame / 70.0)}");
        var file = _scratch.Write("arc.txt", $"id frame x y\n{string.Join('\n', arc)}");

        var json = (
            await Tool.RunAsync(
                "tune",
                "--tracks",
                $"{file}@10",
                "--set",
                "inertia=0",
                "--param",
                "inertia=0..5",
                "--tries",
                "20",
                "--json"
            )
        )
            .Succeeded()
            .Json;
        var scored = (
            await Tool.RunAsync("score", file, "--fps", "10", "--set", $"inertia={json["parameters"]!["inertia"]}", "--json")
        ).Json;

        Expect.AtMost(0.5 * (double)json["start_cost"]!, (double)json["cost"]!);
        Assert.Equal((double)json["cost"]!, (double)scored["ade"]! / (double)scored["straight_ade"]!, 1e-9);
    }

    public void Dispose() => _scratch.Dispose();

    private static string Recording(string header, string row, double scale) =>
        string.Join(
            '\n',
            Enumerable
                .Range(0, 71)
                .SelectMany(frame =>
                    new[]
                    {
                        string.Format(row, 1, frame, scale * frame / 10, scale * 20, frame / 10.0),
                        string.Format(
                            row,
                            2,
                            frame,
                            scale * Math.Min(frame, 30) / 10,
                            scale * Math.Max(0, frame - 30) / 10,
                            frame / 10.0
                        ),
                    }
                )
                .Prepend(header)
        );

    private static string[] SharedRecordings(string pattern)
    {
        var folder = Path.Combine(
            Path.GetDirectoryName(TestPaths.SharedData("trajectories/eth_ucy/biwi_eth.txt"))!,
            "..",
            Path.GetDirectoryName(pattern)!
        );
        return [.. Directory.GetFiles(folder, Path.GetFileName(pattern)).Order()];
    }

    private static List<TrackRecording> Read(string[] files, double? fps, string? unit = null)
    {
        var problems = new Problems();
        var clips = TrackRecording.ReadAll(files, new TrackFormat(fps, unit, Columns: null, (key, _) => key), problems);
        Assert.DoesNotContain(problems.InOrder(), problem => !problem.IsWarning);
        return clips;
    }
}

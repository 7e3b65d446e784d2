using System.Text;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Labs;

namespace SwarmActors.Tests.Labs;

public sealed class ExportTests : IDisposable
{
    private const string Export = """
        Objects
        50
        ,,Global Angle car:car,,,,,,Global Angle =chair:=chair,,,,,,
        Frame,Sub Frame,RX,RY,RZ,TX,TY,TZ,RX,RY,RZ,TX,TY,TZ
        ,,rad,rad,rad,mm,mm,mm,rad,rad,rad,mm,mm,mm
        7,0,0,0,1.5,1000.5,-2000,40,,,,,,
        8,0,0,0,4.5,1010.5,-2000,40,3.14159265,0,0,0,250,900

        """;

    private const string Rows = "t,name,x,y,heading\n0,car,1.0005,-2,1.5\n0.02,car,1.0105,-2,-1.783185\n0.02,'=chair,0,0.25,0\n";

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Variants =>
        [
            Export,
            $"\uFEFFa title\n\n{Export}".ReplaceLineEndings("\r\n"),
            Export.Replace(',', ';').Replace('.', ','),
            Export.Replace(',', '\t').Replace("TX", "tx").Replace("Frame", "FRAME"),
            Export.Replace("\n8,", "\n,,,\n8,").Replace("50\n", "50,,,,\n"),
            Export
                .Replace("rad", "deg")
                .Replace("0,1.5,", "0,85.94366927,")
                .Replace("4.5", "257.83100781")
                .Replace("3.14159265", "180"),
        ];

    [Theory]
    [MemberData(nameof(Variants))]
    public async Task Track_prints_an_export_however_it_was_saved(string text) =>
        Assert.Equal(Rows, (await Tool.RunAsync("track", _scratch.Write("export.csv", text))).Succeeded().Out);

    [Fact]
    public async Task A_quaternion_export_is_read_by_its_column_names_and_y_can_be_up()
    {
        var file = _scratch.Write(
            "q.csv",
            "Objects\n100\n,,Global Angle (Quaternion) car:car\nFrame,Sub Frame,TX,TY,TZ,RX,RY,RZ,RW\n,,mm,mm,mm,,,,\n1,0,1000,50,2000,0,0.6,0,0.8\n2,0,1,1,1,0,0,0,1\n"
        );
        Assert.Equal(
            "t,name,x,y,heading\n0,car,1,-2,1.287002\n",
            (await Tool.RunAsync("track", file, "--up", "y", "--seconds", "0.01")).Succeeded().Out
        );
    }

    [Theory]
    [InlineData("1010.5", "far", "7:13: \"far\" is not a number")]
    [InlineData("\n8,0", "\neight,0", "7:1: this row has no frame number")]
    [InlineData(",,rad,rad,rad,mm,mm,mm,rad,rad,rad,mm,mm,mm\n", "", "the units of Global Angle car:car are missing")]
    [InlineData("Frame,Sub Frame", "Sub Frame,Frame", "not as Vicon writes it")]
    [InlineData("Frame,RX,RY", "Frame,RX,", "lacks one of the columns")]
    [InlineData("Sub Frame", "Time", "this is not a Vicon export")]
    public async Task A_damaged_export_is_refused_with_its_line(string good, string bad, string message)
    {
        var result = await Tool.RunAsync("track", _scratch.Write("export.csv", Export.Replace(good, bad)));
        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.Contains(message, result.Error);
    }

    [Fact]
    public void A_randomly_damaged_export_is_read_or_refused()
    {
        var random = new Random(1);
        for (var round = 0; round < 2000; round++)
        {
            var text = new StringBuilder(Export);
            for (var edits = random.Next(1, 6); edits > 0; edits--)
            {
                text.Remove(random.Next(text.Length - 9), random.Next(9))
                    .Insert(
                        random.Next(text.Length),
                        new[] { ",", "\n", "\"", "0", "-", "1e308", "", "Frame,Sub Frame" }[random.Next(8)]
                    );
            }
            var file = _scratch.Write("export.csv", text.ToString());
            Assert.True(Record.Exception(() => TrackerSources.Open(file)) is null or BadInputException, text.ToString());
        }
    }

    // The counts are of cells that are not empty, and the values are the first row's.
    [SkippableTheory]
    [InlineData("tracker-yaw-flips.csv", "PHIL_ROBOT_01", 3209, 0.123713, 0.405391)]
    [InlineData("tracker-4-objects-gaps.csv", "TAG_07", 901, -0.0164869, 2.37811)]
    [InlineData("tracker-4-objects-gaps.csv", "TAG_11", 538, 0.991227, -1.21538)]
    [InlineData("tracker-helical-wrap.csv", "phil_robot", 1902, -1.1456, 1.20915)]
    [InlineData("nexus-devices-then-trajectories.csv", "Angelica:CL_E", 2, 0.227725, 1.09181)]
    [InlineData("nexus-trajectories-3-markers.csv", "Patient 1:Y", 2420, -0.302466, 0.266943)]
    [InlineData("graph-export-quoted.csv", "Reconstruction Position - Unlabeled Track (1385)", 606, 1.2407, 0.180727)]
    public void A_real_export_is_read(string file, string subject, int count, double x, double y)
    {
        var poses = ReadRealExport(file).Where(pose => pose.Subject == subject && pose.IsSeen).ToList();
        Assert.Equal(count, poses.Count);
        Expect.Reference(x, y, new Vec2(poses[0].Position.X, poses[0].Position.Y));
    }

    [SkippableFact]
    public void Segments_that_were_never_seen_are_listed_and_have_no_pose()
    {
        var poses = ReadRealExport("nexus-segments.csv");
        Assert.Equal(
            (13, 13 * 448, 0),
            (poses.DistinctBy(pose => pose.Subject).Count(), poses.Length, poses.Count(pose => pose.IsSeen))
        );
    }

    [SkippableFact]
    public void The_heading_stays_smooth_where_the_rotation_vector_swings() =>
        Assert.Equal(
            [-0.0168, -0.0056, 0.0086, 0.0209],
            ReadRealExport("tracker-helical-wrap.csv")[1343..1347].Select(pose => Math.Round(pose.Attitude!.Value.Heading, 4))
        );

    [SkippableFact]
    public void No_flipped_pose_of_a_real_recording_is_used()
    {
        var poses = ReadRealExport("tracker-yaw-flips.csv");
        var lab = VirtualTimeLab.LabWith(tracking: "unit: m", rest: "wheelchair: {subject: PHIL_ROBOT_01, max_accel: 8}");
        var scenario = LabRun.Of(TestEngine.Load("{arena: none, cars: [{start: [9, 9]}]}"), lab).Scenario;
        var estimator = new Estimator(scenario, scenario.Sensing!);
        var blank = new Poses([default, default], []);

        var estimates = poses
            .Select(pose =>
                estimator.Update(
                    Readings.None with
                    {
                        Now = pose.Time,
                        Sightings = [lab.Tracker.Sight(pose, lab.Wheelchair!, 1)!.Value],
                    },
                    blank
                )
            )
            .ToList();

        // The pose turns by 170° at frame 193, back again later, and so on.
        var headings = poses.Select(pose => pose.Attitude!.Value.Heading).ToList();
        var flips = 0;
        for (var frame = 1; frame < poses.Length; frame++)
        {
            flips += Math.Abs(Math.IEEERemainder(headings[frame] - headings[frame - 1], Math.Tau)) > 2.9 ? 1 : 0;
            Assert.Equal(
                flips % 2 == 0,
                Math.Abs(estimates[frame].States[1].Heading - headings[frame]) < 1e-9 && estimates[frame].Doubts[0].Age == 0
            );
        }

        Assert.Equal(48, flips);
    }

    public void Dispose() => _scratch.Dispose();

    private static ImmutableArray<RawPose> ReadRealExport(string file) =>
        TrackerSources.Open(TestPaths.SharedData($"vicon-csv/{file}")).Source.Recording;
}

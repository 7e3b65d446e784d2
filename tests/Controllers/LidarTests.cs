using MathNet.Numerics.Statistics;
using SwarmActors.Checker;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Maths;
using SwarmActors.Dashboard.Views;

namespace SwarmActors.Tests.Controllers;

public class LidarTests
{
    // The lidar is at (0, 0.3). Its beams point south, south-east, east and so on.
    private const string Room = """
        arena: {width: 10, height: 8}
        wheelchair: {footprint: mid-wheel, start: [0, 0], heading_deg: 90, lidar: {beams: 8, range: 6, at: [0.3, 0]}}
        obstacles:
          - {name: hidden, at: [3.5, 0.3], size: [1, 1]}
          - {name: diamond, at: [0, 2.5], size: [1, 1], heading_deg: 45}
          - {name: pillar, at: [-3, 0.3], radius: 0.5}
        people: [{name: carer, start: [-2, 2.3]}]
        leader: {at: [0, -2]}
        cars: [{start: [2, 0.4]}]
        """;

    [Fact]
    public void A_scan_agrees_with_geometry_that_was_worked_by_hand()
    {
        double[] expected =
        [
            4.3, // The wall, through the chair itself and the leader's mark.
            6, // The wall is 4.3 √2 away, which is out of range.
            2 - Math.Sqrt(0.15 * 0.15 - 0.1 * 0.1), // The car, 0.1 m off its centre, in front of a box.
            3.7 * Math.Sqrt(2),
            2.2 - Math.Sqrt(0.5), // The diamond's corner.
            2 * Math.Sqrt(2) - 0.3,
            2.5,
            6,
        ];

        Assert.Equal(expected, ScanOf(TestEngine.Load(Room)), (a, b) => Math.Abs(a - b) <= 0.00005);
    }

    [Fact]
    public void A_narrow_field_of_view_begins_at_its_right_edge() =>
        Assert.Equal([5.2326, 1.4929], ScanOf(TestEngine.Load(Room, "wheelchair.lidar.beams=2", "wheelchair.lidar.fov_deg=90")));

    [Fact]
    public void A_body_that_is_off_the_floor_hides_nothing() => Assert.Equal(3, ScanOf(TestEngine.Load(Room), absent: [0])[2]);

    [Fact]
    public void A_beam_stops_at_a_maps_blocked_cell_or_its_edge()
    {
        var scenario = TestEngine.Load(
            """
            map: {cell: 1, rows: "....#\n.....\n...#.\n....."}
            wheelchair: {start: [1.5, 1.25], heading_deg: 0, lidar: {beams: 8}}
            cars: [{start: [4.5, 2.5]}]
            """
        );

        double[] expected =
        [
            1.5,
            1.25 * Math.Sqrt(2),
            1.25,
            1.25 * Math.Sqrt(2),
            1.5,
            2.5 * Math.Sqrt(2),
            2.75,
            1.5 * Math.Sqrt(2),
        ];
        Assert.Equal(expected, ScanOf(scenario), (a, b) => Math.Abs(a - b) <= 0.00005);
    }

    // The contact checker's shapes share no code with the lidar's.
    [Fact]
    public void Among_random_shapes_each_beam_is_free_up_to_its_range_and_ends_on_a_surface()
    {
        var random = new SeededRandom(22);
        var open = TestEngine.Load("{arena: none, wheelchair: {start: [0, 0]}, cars: [{start: [50, 0]}]}");
        var hits = 0;
        for (var round = 0; round < 60; round++)
        {
            var lidar = new Lidar(
                (int)Draw(1, 90),
                round % 2 == 0 ? Math.Tau : Draw(0.1, Math.Tau),
                Range: 4,
                Noise: 0,
                new(0.2, 0.1)
            );
            var chair = new BodyState(new Vec2(Draw(-1, 1), Draw(-1, 1)), Draw(-3.14, 3.14), default);
            var shapes = Enumerable.Range(0, 6).Select(DrawShape).ToList();
            var obstacles = shapes.Select(s => new ObstacleSpec(
                "",
                new(s.X, s.Y),
                new(s.Radius, new(s.HalfWidth, s.HalfDepth), new(s.Cos, s.Sin))
            ));

            var scan = new LidarScanner(lidar).Scan(open with { Obstacles = [.. obstacles] }, tick: 0, chair, []);

            var (sin, cos) = Math.SinCos(chair.Heading);
            foreach (var (beam, range) in scan.Index())
            {
                var (dy, dx) = Math.SinCos(chair.Heading - lidar.FieldOfView / 2 + beam * lidar.FieldOfView / lidar.Beams);
                for (var along = 0.0; along < range - 0.001; along += 0.02)
                    Expect.AtLeast(0, GapAt(along));
                Expect.AtMost(range < 4 ? 0.0001 : double.PositiveInfinity, GapAt(range));
                hits += range < 4 ? 1 : 0;

                double GapAt(double along) =>
                    shapes.Min(shape =>
                        shape.DistanceTo(
                            chair.Position.X + 0.2 * cos - 0.1 * sin + along * dx,
                            chair.Position.Y + 0.2 * sin + 0.1 * cos + along * dy
                        )
                    );
            }
        }

        Expect.AtLeast(500, hits);

        double Draw(double low, double high) => random.Between(low, high);

        // Discs, boxes and capsules in turn.
        CheckerShape DrawShape(int kind)
        {
            var (sin, cos) = Math.SinCos(Draw(0, 7));
            return new(
                Draw(-3, 3),
                Draw(-3, 3),
                kind % 3 == 1 ? 0 : Draw(0.1, 0.6),
                kind % 3 == 0 ? 0 : Draw(0.1, 1),
                kind % 3 == 1 ? Draw(0.1, 1) : 0,
                cos,
                sin
            );
        }
    }

    [Fact]
    public void Noise_has_its_deviation_follows_the_seed_and_the_tick_and_leaves_a_miss_alone()
    {
        var exact = ScanOf(TestEngine.Load(Room, "wheelchair.lidar.beams=5000"));
        var noisy = TestEngine.Load(Room, "wheelchair.lidar.beams=5000", "wheelchair.lidar.noise=0.02");
        var scan = ScanOf(noisy);

        var errors = exact.Zip(scan).Where(pair => pair.First < 5.9).Select(pair => pair.Second - pair.First).ToList();
        Assert.Equal(0, errors.Mean(), 0.001);
        Assert.Equal(0.02, errors.StandardDeviation(), 0.001);
        Assert.Equal(exact.Select(range => range == 6), scan.Select(range => range >= 6));
        Assert.Equal(scan, ScanOf(noisy));
        Assert.NotEqual(scan, ScanOf(noisy, tick: 1));
        Assert.NotEqual(scan, ScanOf(noisy with { Seed = 2 }));
    }

    [Fact]
    public void The_page_is_given_each_hit_in_the_rooms_frame()
    {
        var points = RunSnapshot.Of(TestEngine.Load(Room)).ScanPoints().ToList();

        Assert.Equal(6, points.Count);
        Expect.Near(new Vec2(0, -4), points[0], 0.001);
        Expect.Near(new Vec2(-2.5, 0.3), points[^1], 0.001);
    }

    [SkippableFact]
    public async Task An_mcap_export_has_a_scan_that_fits_Foxgloves_schema_ten_times_a_second()
    {
        using var scratch = new Scratch();
        await Recorded.RunAsync(scratch["run.db"], TestEngine.Load(Room, "duration=0.25"));
        (await Tool.RunAsync("export", scratch["run.db"], "--out", scratch["run.mcap"])).Succeeded();

        var read = (await Tool.NodeAsync("Exports/read-mcap.js", scratch["run.mcap"])).Succeeded().Json;

        var scans = read["messages"]!.AsArray().Where(stored => (string)stored!["topic"]! == "/scan").ToList();
        var first = scans[0]!["message"]!;
        Assert.Equal([0, 0.1, 0.2], scans.Select(stored => (double)stored!["t"]!));
        Assert.Equal("[4.3,0,1.8882,5.2326,1.4929,2.5284,2.5,0]", first["ranges"]!.ToJsonString());
        Assert.Equal(
            ("body/wheelchair", 0.3, -Math.PI, 0.75 * Math.PI),
            (
                (string)first["frame_id"]!,
                (double)first["pose"]!["position"]!["x"]!,
                (double)first["start_angle"]!,
                (double)first["end_angle"]!
            )
        );
    }

    private static double[] ScanOf(Scenario scenario, int tick = 0, ImmutableArray<int>? absent = null) =>
        [
            .. new ChairSensors(scenario).Scan(
                scenario,
                tick,
                new Poses([.. scenario.ListBodies().Select(body => body.Start)], absent ?? [])
            ),
        ];
}

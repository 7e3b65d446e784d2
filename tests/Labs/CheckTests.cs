using System.Net;
using System.Net.Sockets;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways;
using SwarmActors.Gateways.Radio;
using SwarmActors.Scenarios.Labs;
using SwarmActors.VirtualLab.Room;

namespace SwarmActors.Tests.Labs;

/// <summary>The checks that keep a run from arming, and their messages.</summary>
public sealed class CheckTests : IDisposable
{
    private const string Good = """
        tracking: {source: vicon-udp://127.0.0.1}
        radio: {port: COM3, mode: api2}
        wheelchair: {subject: chair}
        cars:
          - {name: red, address: 1}
          - {name: green, address: 2}
        """;

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("vicon-udp:", "vicon-upd:", "1:20: vicon-upd is not a tracking protocol. Did you mean vicon-udp?")]
    [InlineData("127.0.0.1", "127.0.0.1:70000", "with a port from 1 to 65535")]
    [InlineData("vicon-udp://127.0.0.1", "gone.csv", "gone.csv\" does not exist")]
    [InlineData("0.1}", "0.1, unit: inch}", "Use one of: m, cm, mm")]
    [InlineData("0.1}", "0.1, rate: 20, latency: 0.04}", "Raise the tracker's rate")]
    [InlineData("api2", "api", "radio.mode is \"api\", which is not known")]
    [InlineData("COM3", "udp://x:1", "is not a device or a bridge")]
    [InlineData("api2", "api2, bud: 9600", "Did you mean baud?")]
    [InlineData("api2", "api2, firmware: zigbee, send: broadcast", "one broadcast a second")]
    [InlineData("api2", "api2, firmware: zigbee", "5:5: cars[0] has no serial")]
    [InlineData("api2", "api2, delay: 0.2", "longer than the cars' time-out")]
    [InlineData("address: 2", "address: 1", "6:28: cars[1].address repeats the address")]
    [InlineData("address: 2", "address: 127", "from 1 to 126")]
    [InlineData("name: green", "name: green, subject: chair", "repeats the subject")]
    [InlineData("address: 2", "address: 2, serial: 12", "16 hexadecimal digits")]
    [InlineData("radio: {port: COM3, mode: api2}", "", "cars need a radio")]
    [InlineData("wheelchair: {subject: chair}", "", "this lab tracks none")]
    [InlineData("cars:", "arena: {width: 4, height: 4}\ncars:", "this lab has 4 x 4")]
    [InlineData("cars:", "obstacles: [{name: desk}]\ncars:", "no obstacle called desk")]
    [InlineData("cars:", "obstacles: [{name: blue}]\ncars:", "blue is an obstacle here, but not in the scenario")]
    public async Task A_bad_lab_file_is_refused_with_its_cause(string good, string bad, string message) =>
        await RefusedAsync(message, "head-on", Good.Replace(good, bad));

    [Theory]
    [InlineData("guard=false", "for simulation only")]
    [InlineData("defaults.vehicle=ideal", "red is an ideal vehicle")]
    [InlineData("arena=none", "real cars need walls")]
    [InlineData("rate=20", "a real car needs 30 commands a second")]
    [InlineData("timeline=[{at: 1, remove: red}]", "which a real car cannot do")]
    public async Task A_scenario_that_is_for_simulation_only_is_refused(string setting, string message) =>
        await RefusedAsync(message, "head-on", Good, "--set", setting);

    [Fact]
    public async Task Twelve_cars_at_9600_baud_are_refused_with_their_command_rate()
    {
        var cars = $"cars: [{string.Join(", ", Enumerable.Range(1, 12).Select(n => $"{{name: c{n}, address: {n}}}"))}]";
        var labYaml = Good[..Good.IndexOf("cars:", StringComparison.Ordinal)].Replace("api2", "api1, baud: 9600") + cars;
        var scenario = _scratch.Write("crowd.yaml", "crowds: [{count: 12}]");

        // Two packets, of 9 + 88 and 9 + 44 bytes, at 960 bytes a second.
        await RefusedAsync("at 9600 baud, each of 12 cars gets 6.4 commands a second, and needs 30.", scenario, labYaml);
        var fast = await Tool.RunAsync(
            "check",
            scenario,
            "--lab",
            _scratch.Write("fast.yaml", labYaml.Replace("9600", "115200")),
            "--json"
        );
        Assert.Equal(76.8, (double)fast.Succeeded().Json["radio"]!["commands_per_second"]!, 1e-9);
    }

    [Fact]
    public async Task Real_cars_are_not_driven_by_a_recording()
    {
        var export = _scratch.Write("cars.csv", "Objects\n100\n,,red\nFrame,Sub Frame,TX,TY,TZ\n,,mm,mm,mm\n1,0,1,2,3\n");
        await RefusedAsync("cars cannot be driven by a recording", "head-on", Good.Replace("vicon-udp://127.0.0.1", export));
    }

    [Fact]
    public void Every_example_lab_plays_a_built_in_scenario() =>
        Assert.All(Directory.GetFiles(Path.Combine(TestPaths.Repository, "config", "labs")), file =>
            Assert.NotEmpty(LabFile.Open(file).Adapt(TestEngine.Load(file.Contains("chain") ? "flock" : "head-on")).Run.Lab.Cars)
        );

    [Theory]
    [InlineData("unit: m", "", "a body is 26\\d\\d m from the origin.*set tracking.unit to mm")]
    [InlineData("", "unit: m", "every body is within 2.6 mm.*set tracking.unit to m\\.")]
    [InlineData("", "up: y", "Set tracking.up to y")]
    [InlineData("up: y", "", "Set tracking.up to z")]
    [InlineData("", "rate: 98", "counts 9(7.\\d|8|8.\\d) frames a second")]
    [InlineData("", "rate: 120", "counts 1(19|20)(.\\d)? frames a second, and tracking.rate is 100")]
    public void A_wrong_unit_axis_or_rate_is_named(string stated, string actual, string message) =>
        Assert.Matches(
            message,
            Faults(VirtualTimeLab.LabWith(tracking: stated), run =>
                    run with
                    {
                        Lab = run.Lab with { Tracker = VirtualTimeLab.LabWith(tracking: actual).Tracker },
                    }
                )
                .First()
        );

    [Fact]
    public void Subjects_that_are_listed_and_never_seen_are_all_named()
    {
        var faults = Faults(tamper: poses => [.. poses.Select(pose => new CapturedPose(pose.Subject, default, default))]);
        Assert.Equal(
            ["car1", "car2", "car3", "chair"],
            faults.Select(fault => fault.Split(", but does not see it")[0]["the tracker lists ".Length..])
        );
    }

    [Fact]
    public void A_misspelt_frozen_or_flipping_subject_is_named()
    {
        var flips = 0;
        var faults = Faults(tamper: poses =>
            [
                poses[0] with
                {
                    Subject = "Car1",
                },
                new("car2", new(0, 2500, 100), default),
                poses[2] with
                {
                    Rotation = new(0, 0, flips++ / 20 * Math.PI),
                },
                poses[3],
            ]
        );
        Assert.Collection(
            faults,
            red => Assert.Matches("no subject called car1.*Did you mean Car1\\?", red),
            green => Assert.StartsWith("the tracker repeats one pose for car2", green),
            blue => Assert.StartsWith("the heading of car3 flips", blue)
        );
    }

    [Fact]
    public void A_car_that_does_not_answer_or_has_another_vehicle_kind_or_time_out_is_named()
    {
        var faults = Faults(actual: run =>
        {
            var cars = run.Scenario.Cars;
            cars =
            [
                cars[0],
                cars[1] with
                {
                    Vehicle = TestEngine.Load("flock").Cars[0].Vehicle,
                },
                cars[2] with
                {
                    Vehicle = cars[2].Vehicle with { OwnTimeout = 0.5 },
                },
            ];
            return new(
                run.Scenario with
                {
                    Cars = cars,
                },
                run.Lab with
                {
                    Cars = run.Lab.Cars.SetItem(0, run.Lab.Cars[0] with { Address = 9 }),
                },
                run.Budget
            );
        });
        Assert.Collection(
            faults,
            red => Assert.StartsWith("red does not answer at address 1", red),
            green => Assert.StartsWith("green is built as ackermann, and the scenario makes it mecanum", green),
            blue => Assert.StartsWith("the firmware of blue times out after 0.5 s", blue)
        );
    }

    [Fact]
    public void A_radio_that_is_slower_than_its_budget_is_reported_with_the_delay_to_set()
    {
        var slow = new VirtualLabConditions(Delay: 0.012);
        var fault = Faults(conditions: slow)[0];
        Assert.Contains("set radio.delay to 0.00", fault);
        Assert.Empty(Faults(VirtualTimeLab.LabWith($"mode: api2, delay: {fault[^6..^1]}"), conditions: slow));
    }

    [Fact]
    public void Cars_that_touch_are_outside_the_arena_or_are_not_in_the_scenario_are_named()
    {
        var lab = new VirtualTimeLab(TestEngine.Load("head-on"));
        lab.Tamper = (_, poses) =>
            [
                Moved(poses[0], 700),
                poses[1],
                Moved(poses[2], 3000),
                poses[3],
                Moved(poses[3], 2000) with
                {
                    Subject = "car4",
                },
                Moved(poses[3], -2000) with
                {
                    Subject = "stool",
                },
            ];
        lab.Advance(1);
        Assert.Collection(
            FloorCheck.Faults(lab.Run, lab.TrackerSampler.At(1), room: 0),
            red => Assert.StartsWith("red is touching green", red.Text),
            blue => Assert.Contains("beyond a wall", blue.Text),
            orange => Assert.StartsWith("orange is on the floor, but the scenario has no car of that name", orange.Text),
            stool => Assert.StartsWith("the tracker sees stool on the floor", stool.Text)
        );

        static CapturedPose Moved(CapturedPose pose, double by) =>
            pose with
            {
                Position = new Vec3(pose.Position.X + by, pose.Position.Y, 100),
            };
    }

    [SkippableFact]
    public void A_port_that_is_missing_forbidden_or_no_port_is_named_with_the_remedy()
    {
        Skip.If(OperatingSystem.IsWindows(), "needs device files");
        var radio = VirtualTimeLab.LabWith().Radio!;

        Assert.Contains("does not exist. Plug the radio in", Refusal(_scratch["ttyUSB0"]));
        Assert.Contains("is not a serial port", Refusal(_scratch.Write("notes.txt", "precious")));
        Assert.Equal("precious", File.ReadAllText(_scratch["notes.txt"]));

        // Tests may run as root, which can open any port, so this message is checked directly.
        Assert.Contains("usermod -aG dialout", SerialPortLine.OpenFailure(radio, Posix.Denied).Message);

        string Refusal(string port) =>
            Assert.Throws<DeviceException>(() => SerialPortLine.Open(radio with { Port = port }, TimeSpan.Zero)).Message;
    }

    [Fact]
    public async Task Track_names_a_port_that_is_taken_closed_or_silent()
    {
        using var taken = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var result = await Task.WhenAll(
            new[]
            {
                $"vicon-udp://{taken.Client.LocalEndPoint}",
                $"vrpn://127.0.0.1:{Ports.Free()}",
                $"vicon-udp://127.0.0.1:{Ports.Free(udp: true)}",
            }.Select(source => Task.Run(() => Tool.RunAsync("track", source, "--seconds", "1.5")))
        );

        Assert.All(result, each => Assert.Equal((1, "t,name,x,y,heading\n"), (each.Status, each.Out)));
        Assert.Contains("Close the other program", result[0].Error);
        Assert.Contains("Check the host and the port", result[1].Error);
        Assert.Contains("enable the UDP Object Stream", result[2].Error);
    }

    [SkippableFact]
    public async Task The_virtual_lab_replaces_no_file_and_stays_on_this_computer()
    {
        Skip.If(OperatingSystem.IsWindows(), "needs pseudo-terminals");
        var labYaml = Good.Replace("127.0.0.1", $"127.0.0.1:{Ports.Free(udp: true)}")
            .Replace("COM3", _scratch.Write("notes.txt", "precious"));

        Assert.Contains(
            "a virtual radio cannot be put at",
            (await Tool.RunAsync("virtual-lab", _scratch.Write("a.yaml", labYaml), "head-on")).Error
        );
        Assert.Contains(
            "on this computer only",
            (
                await Tool.RunAsync(
                    "virtual-lab",
                    _scratch.Write("b.yaml", labYaml.Replace("127.0.0.1", "vicon.invalid")),
                    "head-on"
                )
            ).Error
        );
        Assert.Equal("precious", File.ReadAllText(_scratch["notes.txt"]));
    }

    public void Dispose() => _scratch.Dispose();

    private static List<string> Faults(
        LabSpec? labSpec = null,
        Func<LabRun, LabRun>? actual = null,
        Func<CapturedPose[], CapturedPose[]>? tamper = null,
        VirtualLabConditions? conditions = null
    )
    {
        var lab = new VirtualTimeLab(TestEngine.Load("head-on"), labSpec, conditions, actual)
        {
            Tamper = (_, poses) => tamper?.Invoke(poses) ?? poses,
        };
        lab.Advance(2);
        return [.. lab.Inspect().Where(finding => finding.IsFault).Select(finding => finding.Text)];
    }

    private async Task RefusedAsync(string message, string scenario, string labYaml, params string[] more)
    {
        foreach (var command in new[] { "check", "run" })
        {
            var result = await Tool.RunAsync([command, scenario, "--lab", _scratch.Write("lab.yaml", labYaml), .. more]);
            Assert.Equal((2, ""), (result.Status, result.Out));
            Assert.Contains(message, result.Error);
        }
    }
}

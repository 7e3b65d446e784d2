using SwarmActors.Core.Labs;
using SwarmActors.Gateways;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Scenarios.Writing;
using SwarmActors.Tests.Labs;
using SwarmActors.VirtualLab.Room;
using Xunit.Abstractions;

namespace SwarmActors.Tests.Motors;

/// <summary>Calibration over the wire, in virtual time. It is judged against the room, of which it is told nothing.</summary>
[Trait("Tier", "Slow")]
public class CalibrationTests(ITestOutputHelper output)
{
    private const string TwoCars = "{name: red, subject: a, address: 1}, {name: green, subject: b, address: 2}";

    [Theory]
    [InlineData("mecanum", "perfect", 0)]
    [InlineData("mecanum", "hobby", 0.025)]
    [InlineData("mecanum", "tired", 0)]
    [InlineData("mecanum", "{model: hobby, gain: 1.4, turning: 0.6, coast: 0.8}", 0)]
    [InlineData("differential", "tired", 0)]
    [InlineData("ackermann", "hobby", 0)]
    [InlineData("ackermann", "tired", 0.025)]
    public async Task It_finds_a_cars_subject_markers_and_motors_within_a_minute(string vehicle, string motors, double radioDelay)
    {
        var room = TestEngine.Load("head-on", $"defaults.vehicle={vehicle}", $"defaults.motors={motors}");
        var actual = LabOf(
            "{name: red, subject: b, address: 1, offset: [0.05, -0.03], heading_deg: 140}, {name: green, subject: a, address: 2}"
        );
        var stated = LabOf(
            TwoCars.Replace("subject: b", "subject: b, offset: [0, 0.04], heading_deg: -30"),
            $"delay: {radioDelay}"
        );
        var calibration = new VirtualTimeCalibration(room, stated, actual, new VirtualLabConditions(Delay: radioDelay));
        var delays = DelaysIn(calibration.Lab);

        var result = await calibration.CalibrateAsync("red");

        var truth = room.Cars[0].Motors!;
        var found = result.Calibration!;
        Assert.Equal((null, "b", "a"), (result.Fault, result.Car.Body.Subject, calibration.Found.Cars[1].Body.Subject));
        Expect.AtMost(60, result.Seconds);
        Assert.Empty(calibration.Lab.Contacts);
        Expect.Near(new Vec2(0.05, -0.03), result.Car.Body.Offset, within: 0.005);
        Assert.Equal(140, double.RadiansToDegrees(result.Car.Body.HeadingOffset), 1.0);
        var speed = found.FullSpeed / calibration.Lab.Room.Cars[0].Drivetrain!.FullSpeed;
        var braking = found.Braking / (truth.Coast ?? truth.Grip);
        var delayError = found.Delay - delays.Average();
        output.WriteLine(
            $"{vehicle}, {motors}: {result.Seconds:0} s; speed {speed:P1}, braking {braking:P1}, delay {1000 * delayError:+0.0;-0.0} ms"
        );
        Assert.Equal(1, speed, 0.1);
        Assert.Equal(1, braking, 0.1);
        Assert.Equal(0, delayError, 0.015);
        Assert.Equal(truth.DeadBand, found.DeadBand, 0.02);
        Assert.Equal(truth.Lag, found.Lag, 0.02);
        if (vehicle == "ackermann")
        {
            Assert.Equal(0.25, found.Wheelbase!.Value, 0.01);
            Assert.Equal(truth.SteeringTrim, found.SteeringTrim, 0.01);
        }
        else
        {
            Assert.Equal(vehicle == "mecanum" ? truth.Strafe : 0, found.Strafe, 0.03);
            Assert.Equal(truth.Turning, found.Turning, 0.03);
        }
    }

    [Theory]
    [InlineData(
        "mecanum",
        "[-1, 1, 1, 1]",
        "its front left wheel is wired backwards. Swap the motor's two wires, or flip the bits 0x1 of"
    )]
    [InlineData("mecanum", "[1, 1, 1, -1]", "its rear right wheel is wired backwards")]
    [InlineData("mecanum", "[1, 0, 1, 1]", "its front right wheel is dead")]
    [InlineData("mecanum", "[1, 1, 0, 1]", "its rear left wheel is dead")]
    [InlineData("mecanum", "[1, -1, 1, -1]", "its front right and rear right wheels are wired backwards")]
    [InlineData("mecanum", "[-1, -1, -1, -1]", "flip the bits 0xF of")]
    [InlineData("mecanum", "[0, 1, 1, 0]", "its front left and rear right wheels are dead")]
    [InlineData("mecanum", "[-1, 1, 1, -1]", "Two diagonally opposite wheels may be wired backwards")]
    [InlineData("mecanum", "[0, 0, 0, 0]", "it did not move")]
    [InlineData("differential", "[1, 1, -1, 1]", "its rear left wheel is wired backwards")]
    [InlineData("ackermann", "[-1, 1, 1, 1]", "its motor or its servo is backwards")]
    public async Task A_faulty_wheel_is_named_though_the_markers_are_turned(string vehicle, string wheels, string fault)
    {
        var room = TestEngine.Load(
            "head-on",
            $"defaults.vehicle={vehicle}",
            $"defaults.motors={{model: tired, wheels: {wheels}}}"
        );
        var calibration = new VirtualTimeCalibration(
            room,
            LabOf(TwoCars),
            LabOf(TwoCars.Replace("subject: a", "subject: a, heading_deg: 75"))
        );

        var result = await calibration.CalibrateAsync("red");

        Assert.Contains(fault, result.Fault);
        Assert.Null(result.Calibration);
        Expect.Near(room.Cars[0].Start.Position, calibration.Lab.Room.Cars[0].State.Position, within: Nudge.Room);
    }

    [Fact]
    public async Task In_a_small_arena_it_keeps_off_the_walls_and_claims_no_more_braking_than_the_car_has()
    {
        var room = TestEngine.Load("{arena: {width: 1.6, height: 1.6}, cars: [{name: red, start: [0.3, 0], motors: hobby}]}");
        var calibration = new VirtualTimeCalibration(
            room,
            VirtualTimeLab.LabWith(rest: "arena: {width: 1.6, height: 1.6}\ncars: [{name: red, address: 1}]")
        );

        var result = await calibration.CalibrateAsync("red");

        Assert.Empty(calibration.Lab.Contacts);
        Assert.InRange(result.Calibration!.Braking, 1.5, 3.3);
    }

    [Fact]
    public async Task A_car_that_turns_at_once_is_not_taken_to_brake_better_than_it_does()
    {
        var result = await new VirtualTimeCalibration(TestEngine.Load("head-on"), LabOf(TwoCars)).CalibrateAsync("red");

        Assert.Equal(2, result.Calibration!.Braking, 0.2);
    }

    [Fact]
    public async Task A_drive_in_which_the_car_is_lost_from_view_is_repeated_and_does_not_spoil_the_figures()
    {
        var calibration = new VirtualTimeCalibration(TestEngine.Load("head-on", "defaults.motors=tired"), LabOf(TwoCars));
        calibration.Lab.Tamper = (time, poses) =>
            time is > 2 and < 2.4 or > 21 and < 21.4
                ? VirtualTimeLab.Alter(poses, "a", pose => pose with { IsHidden = true })
                : poses;

        var result = await calibration.CalibrateAsync("red");

        Expect.AtLeast(45, result.Seconds);
        Assert.Equal(1, result.Calibration!.FullSpeed / calibration.Lab.Room.Cars[0].Drivetrain!.FullSpeed, 0.1);
        Assert.Equal(3, result.Calibration.Braking, 0.3);
    }

    [Fact]
    public async Task The_emergency_stop_ends_it_and_the_car_stays_stopped()
    {
        var calibration = new VirtualTimeCalibration(TestEngine.Load("head-on", "defaults.motors=hobby"), LabOf(TwoCars));
        calibration.Lab.At(2.3, calibration.Lab.HardwareInterface.Disarm);

        var error = await Assert.ThrowsAsync<DeviceException>(() => calibration.CalibrateAsync("red"));

        Assert.Equal("the emergency stop was pressed.", error.Message);
        Expect.AtMost(0.03, calibration.Lab.BrakesAfter(2.3, car: 0));
        Assert.True(calibration.Lab.StandsBetween(2.33, calibration.Lab.Room.Now - 0.001, car: 0));
    }

    [Fact]
    public async Task The_new_lab_file_has_what_was_found_and_keeps_the_rest()
    {
        using var scratch = new Scratch();
        var file = LabFile.Open(
            scratch.Write(
                "lab.yaml",
                """
                # The big room.
                tracking: {source: "vicon-udp://127.0.0.1", ignore: ["wand #1"]}
                radio: {port: ./radio, mode: api2}   # the left socket
                arena: {width: 6.1, height: 6.7}
                wheelchair: {subject: chair}
                cars:
                  - {name: red, address: 1, max_speed: 0.95}   # the new one
                  - {name: green, subject: "b: [2]", radius: 0.17, address: 2}
                """
            )
        );
        var actual = LabOf(
            "{name: red, subject: 'b: [2]', address: 1, heading_deg: 90}, {name: green, subject: red, address: 2}"
        );
        var calibration = new VirtualTimeCalibration(TestEngine.Load("head-on", "defaults.motors=hobby"), file.Lab, actual);
        var red = (await calibration.CalibrateAsync("red")).Car;

        Directory.CreateDirectory(scratch["elsewhere"]);
        var path = Path.Combine("elsewhere", "new.yaml");
        var written = LabFile.Open(scratch.Write(path, LabFileWriter.Write(file, calibration.Found, [red], scratch[path])));

        Assert.All(["# The big room.", "# the left socket", "# the new one"], comment => Assert.Contains(comment, written.Text));
        Assert.Equal(["wand #1"], written.Lab.Tracker.Ignored.ToList());
        Assert.Equal(scratch["radio"], written.Lab.Radio!.Port);
        Assert.Equal(
            [("red", "b: [2]", 0.17, 0.95), ("green", "red", null, null)],
            written.Lab.Cars.Select(car => (car.Name, car.Body.Subject, car.Body.Shape?.Radius, car.MaxSpeed))
        );
        Assert.Equal(red.Calibration, written.Lab.Cars[0].Calibration);
        Assert.Equal(Math.PI / 2, written.Lab.Cars[0].Body.HeadingOffset, 0.02);
    }

    internal static LabSpec LabOf(string cars, string radio = "") =>
        VirtualTimeLab.LabWith(
            $"mode: api2, {radio}",
            rest: $"arena: {{width: 6.1, height: 6.7}}\nwheelchair: {{subject: chair}}\ncars: [{cars}]"
        );

    /// <summary>Collects the seconds from the host's writing a start until the first car obeys it.</summary>
    private static List<double> DelaysIn(VirtualTimeLab lab)
    {
        List<double> delays = [];
        lab.AfterStep += now =>
        {
            if (lab.Driving is [.., [false, ..], [true, ..]])
            {
                delays.Add(
                    now
                        - lab.Written.AsEnumerable()
                            .Reverse()
                            .First(write => Carries(write.Bytes, lab.Room.Cars[0].ActiveFrame))
                            .At
                );
            }
        };
        return delays;

        static bool Carries(byte[] bytes, CarFrame frame) =>
            CaptureTests.Frames(escaped: true, bytes).Single().Data.AsSpan().IndexOf(frame.Encode()) >= 0;
    }
}

using SwarmActors.Core.Labs;
using Script = System.Collections.Generic.IEnumerable<(int At, string Line)>;

namespace SwarmActors.Tests.Labs;

[Trait("Tier", "Slow")]
public class EncoderTests(FirmwareBench bench) : IClassFixture<FirmwareBench>
{
    private const string Encoders = "-DENCODER_COUNTS_PER_METRE=1000";

    // Each is a speed at full duty in m/s, a dead band and a lag in s. Tired motors have a gain of 0.75, less up to 14%.
    private static readonly string[] Tired = ["1.125 0.2 0.18", "1.07 0.2 0.18", "1.02 0.2 0.18", "0.9675 0.2 0.18"];
    private static readonly string[] Perfect = [.. Enumerable.Repeat("1.5 0 0.02", 4)];

    [SkippableTheory]
    [InlineData(100, 0.03)]
    [InlineData(500, 0.02)]
    [InlineData(1000, 0.04)] // The weakest motor gives 967 mm/s at full duty.
    public async Task Tired_wheels_reach_the_commanded_speed_with_encoders_and_fall_far_short_without(int speed, double within)
    {
        Script script = [.. Motors(Tired), .. Hold(0, 1400, Twist(speed))];
        var closed = await bench.RunAsync(Encoders, script);
        var open = await bench.RunAsync("", script);

        for (var wheel = 0; wheel < 4; wheel++)
        {
            Assert.Equal(speed, closed.Speeds(wheel, 1000, 1400).Average(), speed * within);
            Expect.AtMost(speed * 1.15, closed.Speeds(wheel, 0, 1400).Max());
            Expect.AtMost(speed * 0.7, open.Speeds(wheel, 0, 1400).Max());
        }

        Assert.Equal(Enumerable.Repeat(speed * 255 / 1500, 4), Assert.Single(open.Outputs(5, 1400)));
    }

    [SkippableFact]
    public async Task Each_mecanum_wheel_holds_its_own_speed_whatever_its_motor()
    {
        string[] motors = [Perfect[0], "1.38 0.12 0.12", Tired[0], Tired[3]];
        var run = await bench.RunAsync(Encoders, [.. Motors(motors), .. Hold(0, 1400, Twist(100) with { B = 500, C = 1000 })]);

        foreach (var (wheel, speed) in new[] { -550, 750, 450, -250 }.Index())
            Assert.Equal(speed, run.Speeds(wheel, 1000, 1400).Average(), Math.Abs(speed) * 0.02);
    }

    [SkippableTheory]
    [InlineData(-500)]
    [InlineData(-100)]
    [InlineData(100)]
    public async Task A_wheel_that_slows_or_reverses_settles_and_is_never_driven_against_its_command(int speed)
    {
        string[] motors = [Perfect[0], .. Tired[1..]];
        var run = await bench.RunAsync(
            Encoders,
            [.. Motors(motors), .. Hold(0, 600, Twist(900)), .. Hold(600, 2200, Twist(speed))]
        );

        Assert.DoesNotContain(run.Outputs(604, 2200).SelectMany(duties => duties), duty => duty * speed < 0);
        Expect.AtMost(Math.Abs(speed) * 1.3, run.Speeds(0, 700, 2200).Max(Math.Abs));
        for (var wheel = 0; wheel < 4; wheel++)
            Assert.Equal(speed, run.Speeds(wheel, 1800, 2200).Average(), Math.Abs(speed) * 0.04);
    }

    [SkippableTheory]
    [InlineData("stop", 606)] // A frame takes 2.2 ms to arrive.
    [InlineData("time-out", 684)]
    [InlineData("bump", 604)]
    public async Task After_wind_up_a_stop_gives_zero_duty_at_once_and_the_next_start_has_no_correction(
        string cause,
        int stoppedBy
    )
    {
        Script stop = cause switch
        {
            "stop" => [FirmwareBench.Send(602, new CarFrame(CarFrame.Everyone, FrameKind.Stop))],
            "bump" => [(602, "bump 1"), (690, "bump 0")],
            _ => [],
        };

        // A bump holds the motors for 250 ms more.
        var restart = cause == "bump" ? 952 : 702;
        string[] overloaded = [.. Enumerable.Repeat("0.5 0.2 0.05", 4)];
        var run = await bench.RunAsync(
            Encoders,
            [.. Motors(overloaded), .. Hold(0, 600, Twist(500)), .. stop, .. Hold(restart, restart + 40, Twist(500))]
        );

        // 500 mm/s is a duty of 85, and the correction is at its bound of 102.
        Assert.Equal([187, 187, 187, 187], Assert.Single(run.Outputs(500, 602)));
        Assert.Equal([0, 0, 0, 0], Assert.Single(run.Outputs(stoppedBy, restart)));
        Assert.Equal([85, 85, 85, 85], run.Outputs(restart, restart + 40)[1]);
    }

    [SkippableTheory]
    [InlineData(100, 0, 0)]
    [InlineData(100, 400, 0)]
    [InlineData(600, 400, 0)]
    [InlineData(300, 0, 10)]
    public async Task A_wheel_whose_encoder_is_dead_falls_back_to_open_loop_and_stays_there_after_a_stop(
        int speed,
        int diesAt,
        int strayCounts
    )
    {
        string[] motors = [Perfect[0], .. Tired[1..]];
        var run = await bench.RunAsync(
            Encoders,
            [
                .. Motors(motors),
                (diesAt, $"encoder 0 0 {strayCounts}"),
                .. Hold(0, 1000, Twist(speed)),
                .. Hold(1000, 1040, new CarFrame(1, FrameKind.Stop)),
                .. Hold(1040, 1300, Twist(speed)),
            ]
        );

        // The breakaway duty is 525 mm/s on this motor.
        Expect.AtMost(Math.Max(speed * 1.2, 525), run.Speeds(0, 0, 1300).Max());
        Assert.All([.. run.Outputs(diesAt + 450, 1000), .. run.Outputs(1045, 1300)], duties =>
            Assert.Equal(speed * 255 / 1500, duties[0])
        );
        Assert.Equal(speed, run.Speeds(1, 800, 1000).Average(), speed * 0.05);
    }

    [SkippableFact]
    public async Task The_loop_closes_again_when_an_encoder_is_plugged_back_in()
    {
        var run = await bench.RunAsync(
            Encoders,
            [.. Motors(Tired), (0, "encoder 0 0 0"), (500, "encoder 0 1000 0"), .. Hold(0, 1600, Twist(600))]
        );

        Expect.AtMost(300, run.Speeds(0, 0, 600).Max());
        Assert.Equal(600, run.Speeds(0, 1400, 1600).Average(), 18.0);
    }

    [SkippableFact]
    public async Task A_steered_car_holds_its_speed_and_its_servo_pulse_is_unchanged()
    {
        var run = await bench.RunAsync(
            $"{Encoders} -DSTEERED=1",
            [.. Motors([Tired[3]]), .. Hold(0, 1200, new CarFrame(1, FrameKind.Steer, A: -400, B: 250)), (1300, "end")]
        );

        Assert.Equal(-400, run.Speeds(0, 900, 1200).Average(), 8.0);
        Assert.All(run.Outputs(5, 1200), outputs => Assert.Equal([0, 3300, 0], outputs[1..]));
        Assert.Equal([0, 0, 3000, 0], run.Outputs(1290, 1300)[0]);
    }

    [SkippableFact]
    public async Task No_byte_is_lost_on_a_full_line_with_the_finest_encoders_at_full_speed()
    {
        // Every other frame is a new command, over full speed. The rest are for another car, and are passed on.
        var frames = Enumerable
            .Range(0, 300)
            .Select(i => Twist(2000 + i) with { Address = 1 + i % 2, Sequence = i / 2 % CarFrame.Sequences })
            .ToList();
        var run = await bench.RunAsync(
            "-DENCODER_COUNTS_PER_METRE=6666",
            [.. Motors(Perfect, 6666), .. frames.Select(frame => FirmwareBench.Send(0, frame)), (650, "end")]
        );

        Assert.Equal(1500, run.Speeds(3, 500, 650).Average(), 30.0);
        Assert.Equal(
            frames.Where(frame => frame.Address == 2).SelectMany(frame => frame.Encode()),
            run.Events("sent").Select(sent => (byte)sent.Values[0])
        );

        // The chip's UART overruns if its interrupt waits for two bytes. One byte takes 2777 cycles.
        Assert.InRange(run.Events("waited")[^1].Values[0], 1, 2777);
    }

    private static CarFrame Twist(int forwards) => new(1, FrameKind.Twist, A: forwards);

    private static Script Motors(string[] motors, int countsPerMetre = 1000) =>
        motors.SelectMany((motor, wheel) => new[] { (0, $"motor {wheel} {motor}"), (0, $"encoder {wheel} {countsPerMetre} 0") });

    /// <summary>Sends a command every 20 ms, and keeps the run going to the end of the interval.</summary>
    private static Script Hold(int from, int to, CarFrame command)
    {
        for (var at = from; at < to; at += 20)
            yield return FirmwareBench.Send(at, command with { Sequence = at / 20 % CarFrame.Sequences });
        yield return (to, "end");
    }
}

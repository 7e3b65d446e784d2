using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Labs;
using SwarmActors.Gateways.Radio;
using SwarmActors.Supervisors.Clocks;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Tests.Labs;

[Collection(nameof(WallClockTests))]
[Trait("Tier", "Slow")]
public class FirmwareTests
{
    private const string Chained = "-DRADIO_MODE=0";

    private static readonly int[] Stopped = [0, 0, 0, 0, 0];

    [SkippableFact]
    public async Task A_chain_of_two_cars_obeys_the_gateway_and_answers_it()
    {
        using var firmware = await Firmware.StartAsync($"{Chained} -DADDRESS=1", $"{Chained} -DADDRESS=2 -DSTEERED=1");
        var lab = VirtualTimeLab
            .Open(
                $$"""
                tracking: {source: "vicon-udp://127.0.0.1:{{Ports.Free(udp: true)}}"}
                radio: {port: {{firmware.Port}}, mode: transparent}
                cars: [{name: a, address: 1}, {name: b, address: 2}]
                """
            )
            .Lab;
        var scenario = TestEngine.Load(
            """
            defaults: {behaviour: seek, speed: 0.6}
            cars:
              - {name: a, start: [-1, -1], heading_deg: 0, goals: [-1, 2]}
              - {name: b, start: [1, -1], heading_deg: 90, goals: [1, 2], vehicle: ackermann}
            """
        );
        // Without feedback, which would raise the commands of cars that do not move.
        var run = LabRun.Of(scenario, lab);
        run = run with
        {
            Scenario = run.Scenario with
            {
                Cars = [.. run.Scenario.Cars.Select(car => car with { Vehicle = car.Vehicle with { Calibration = null } })],
            },
        };
        using var deviceConnections = new DeviceConnections(run, TimeProvider.System);
        await Wait.UntilAsync(() => deviceConnections.HardwareInterface.Contacts.All(contact => contact.Answered > 0));
        Assert.Equal(
            [new(7.8, false, FrameKind.Twist, 0.1) { Version = 2 }, new(7.8, false, FrameKind.Steer, 0.1) { Version = 2 }],
            deviceConnections.HardwareInterface.Contacts.Select(contact => Rounded(contact.Answer))
        );
        Assert.Empty(firmware.DrivesOf(0));

        // The cars are on blocks: the tracker sees them stand, so they are told the same thing throughout.
        using var stop = new CancellationTokenSource();
        var jitter = 0;
        using var tracker = new Timer(
            _ =>
                deviceConnections.HardwareInterface.ReceivePoses([
                    .. scenario.Cars.Select(car =>
                        Standing(car, deviceConnections.HardwareInterface.Now, Interlocked.Increment(ref jitter))
                    ),
                ]),
            null,
            0,
            10
        );
        deviceConnections.HardwareInterface.TryArm(stops: 0);
        var options = new RunOptions
        {
            Clock = new TrackerClock(deviceConnections.HardwareInterface),
            Hardware = deviceConnections.HardwareInterface.For(run.Scenario, isTrial: true),
        };
        var trial = TestEngine.RunAsync(run.Scenario, options, stop: stop.Token);

        // 0.6 m/s is 101 of 255 at a full speed of 1.5. The first goes to its left, and the second's servo is centred.
        await Wait.UntilAsync(() => firmware.DrivesOf(0).Exists(drive => drive.Outputs is [-101, 101, 101, -101, 1]));
        await Wait.UntilAsync(() => firmware.DrivesOf(1).Exists(drive => drive.Outputs is [101, 0, 3000, 0, 1]));
        await stop.CancelAsync();
        await trial;
        await Wait.UntilAsync(() =>
            firmware.DrivesOf(0)[^1].Outputs is [0, 0, 0, 0, 0] && firmware.DrivesOf(1)[^1].Outputs is [0, 0, 3000, 0, 0]
        );

        static CarAnswer Rounded(CarAnswer? answer) => answer!.Value with { Volts = Math.Round(answer.Value.Volts, 1) };

        static RawPose Standing(CarSpec car, double time, int jitter) =>
            new(
                car.Name,
                time,
                new Vec3(car.Start.Position.X * 1000 + jitter * 1e-6, car.Start.Position.Y * 1000, 100),
                Attitude.FromEuler(new Vec3(0, 0, car.Start.Heading))
            );
    }

    [SkippableFact]
    public async Task A_car_stops_after_100_ms_of_silence_counted_in_cycles()
    {
        using var firmware = await Firmware.StartAsync(Chained);
        using var line = Open(firmware);
        for (var round = 1; round <= 5; round++)
        {
            line.Write(Twist(round, 300).Encode());
            await Wait.UntilAsync(() => firmware.DrivesOf(0).Count == 2 * round);

            // The last byte takes 0.2 ms to arrive, and the car counts whole milliseconds.
            var (stoppedAt, outputs) = firmware.DrivesOf(0)[^1];
            Assert.Equal(Stopped, outputs);
            Assert.InRange((stoppedAt - firmware.BytesTo(0)[^1].Cycle) / Firmware.CyclesPerMillisecond, 99, 100.5);
        }
    }

    [SkippableFact]
    public async Task A_car_passes_on_exactly_the_whole_frames_that_are_not_its_own_and_obeys_no_damaged_one()
    {
        using var firmware = await Firmware.StartAsync(Chained, $"{Chained} -DADDRESS=2");
        using var line = Open(firmware);
        var theirs = (Twist(1, -300) with { Address = 2 }).Encode();
        foreach (var frame in new[] { Twist(1, 1500).Encode(), theirs })
        {
            line.Write([
                .. Enumerable
                    .Range(0, 8 * CarFrame.Length)
                    .SelectMany(bit => frame.Select((value, at) => (byte)(at == bit / 8 ? value ^ 1 << bit % 8 : value))),
            ]);
            line.Write([.. frame[..^1], 0x80, .. frame[1..], .. "+++"u8]);
        }

        line.Write(theirs);
        await Wait.UntilAsync(() => firmware.DrivesOf(1).Count > 0);

        Assert.Empty(firmware.DrivesOf(0));
        Assert.Equal(theirs, firmware.BytesTo(1).Select(sent => sent.Value));
        Assert.Equal([-51, -51, -51, -51, 0], firmware.DrivesOf(1)[0].Outputs);
    }

    [SkippableFact]
    public async Task The_firmware_and_the_virtual_car_obey_the_same_frames()
    {
        // With the longest time-out, the whole burst arrives well within it.
        using var firmware = await Firmware.StartAsync($"{Chained} -DTIMEOUT_MS=8000");
        using var line = Open(firmware);
        var random = new Random(1);
        var twin = new CarReceiver(1, FrameKind.Twist, timeout: 8);
        var expected = new List<int> { 0 };
        for (var (i, sequence) = (0, 120); i < 250; i++)
        {
            sequence = (sequence + new[] { 1, 1, 1, 5, 0, -1, -3, 63, 64 }[random.Next(9)]) & 127;
            var frame = Twist(sequence, 100 * random.Next(1, 15)) with
            {
                Address = new[] { 1, 1, 1, 1, 2, 127 }[random.Next(6)],
                Kind = (FrameKind)new[] { 0, 1, 1, 1, 1, 2, 3 }[random.Next(7)],
            };
            line.Write(frame.Encode());
            twin.Take(frame, 0);
            if (
                (twin.ActingAt(0).Kind == FrameKind.Stop ? 0 : twin.ActingAt(0).A * 255 / 1500) is var duty
                && duty != expected[^1]
            )
            {
                expected.Add(duty);
            }
        }

        await Wait.UntilAsync(() =>
            firmware.BytesTo(0).Count == 250 * CarFrame.Length && firmware.DrivesOf(0).Count >= expected.Count - 1
        );
        Expect.AtLeast(50, expected.Count);
        Assert.Equal(expected[1..], firmware.DrivesOf(0).Select(drive => drive.Outputs[0]));
    }

    [SkippableFact]
    public async Task Wheels_are_mixed_and_slowed_together_and_the_bump_switch_stops_them_and_is_reported()
    {
        using var firmware = await Firmware.StartAsync($"{Chained} -DTIMEOUT_MS=8000 -DREVERSED=0x2");
        using var line = Open(firmware);
        line.Write([.. (Twist(1, 0) with { C = 2000 }).Encode(), .. (Twist(2, 2000) with { B = 1000 }).Encode()]);
        await Wait.UntilAsync(() => firmware.DrivesOf(0).Count == 2);
        firmware.Bump(true);
        await Wait.UntilAsync(() => firmware.DrivesOf(0).Count == 3);
        firmware.Bump(false);
        await Wait.UntilAsync(() => firmware.DrivesOf(0).Count == 4);
        line.Write([
            .. (Twist(2, 0) with { WantsAnswer = true }).Encode(),
            .. (Twist(2, 0) with { WantsAnswer = true }).Encode(),
        ]);

        var answers = new List<CarFrame>();
        var reader = new CarFrameReader();
        var buffer = new byte[64];
        await Wait.UntilAsync(() =>
        {
            reader.Read(buffer.AsSpan(0, line.Read(buffer)), answers.Add);
            return answers.Count == 2;
        });
        Assert.Equal(
            [
                [-51, -51, -51, 51, 0],
                [85, -255, 255, 85, 0],
                Stopped,
                [85, -255, 255, 85, 0],
            ],
            firmware.DrivesOf(0).Select(drive => drive.Outputs)
        );
        Assert.Equal([true, false], answers.Select(answer => CarAnswer.In(answer).Bumped));
    }

    [SkippableTheory]
    [InlineData(1, ApiType.Received16)]
    [InlineData(2, ApiType.Received16)]
    [InlineData(2, ApiType.Received64)]
    [InlineData(1, ApiType.MeshReceived)]
    [InlineData(2, ApiType.MeshReceived)]
    [InlineData(2, ApiType.MeshReceived, 0xFFFE, 0x41)] // DigiMesh, which needs a delivery method.
    public async Task In_API_mode_a_car_finds_its_command_among_others_and_answers_the_sender(
        int mode,
        ApiType type,
        ulong sender = 0x7D11,
        ulong options = 0x01
    )
    {
        using var firmware = await Firmware.StartAsync($"-DRADIO_MODE={mode} -DSTEERED=1 -DADDRESS=7");
        using var line = Open(firmware);
        var command = new CarFrame(7, FrameKind.Steer, Sequence: 0x7E, A: -750, B: 0x7D) { WantsAnswer = true };
        var packet = new ApiFrame(type) { Data = [.. Twist(0x11, 0x13).Encode(), .. command.Encode()] }
            .With(ApiField.Address64, 0x0013A2004000007E)
            .With(ApiField.Address16, sender);
        var damaged = (packet with { Data = [.. (command with { Sequence = 1, A = 1500 }).Encode()] }).Encode(mode == 2);
        damaged[^1] ^= 0x40;
        line.Write([.. damaged, .. new ApiFrame(ApiType.ModemStatus).Encode(mode == 2), .. packet.Encode(mode == 2)]);

        var replies = new List<ApiFrame>();
        var reader = new ApiFrameReader(mode == 2);
        var buffer = new byte[64];
        await Wait.UntilAsync(() =>
        {
            reader.Read(buffer.AsSpan(0, line.Read(buffer)), replies.Add);
            return replies.Count > 0 && firmware.DrivesOf(0).Count > 1;
        });
        Assert.Equal(
            [
                [0, 0, 3000, 0, 0],
                [-127, 0, 3150, 0, 0],
            ],
            firmware.DrivesOf(0)[..2].Select(drive => drive.Outputs)
        );
        var reply = Assert.Single(replies);
        Assert.Equal((type & ~ApiType.Received64, options), (reply.Type, reply[ApiField.Options]));
        Assert.Equal(type == ApiType.Received16 ? 0 : packet[ApiField.Address64], reply[ApiField.Address64]);
        Assert.Equal(type == ApiType.Received64 ? 0 : packet[ApiField.Address16], reply[ApiField.Address16]);
        Assert.Equal(
            (7, FrameKind.Answer, 0x7E),
            CarFrame.Decode(reply.Data.AsSpan()) is { } answer ? (answer.Address, answer.Kind, answer.Sequence) : default
        );
    }

    private static CarFrame Twist(int sequence, int forwards) => new(1, FrameKind.Twist, sequence, forwards);

    private static SerialPortLine Open(Firmware firmware) =>
        SerialPortLine.Open(VirtualTimeLab.LabWith().Radio! with { Port = firmware.Port }, TimeSpan.FromMilliseconds(10));
}

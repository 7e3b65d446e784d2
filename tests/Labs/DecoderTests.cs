using SwarmActors.Core.Labs;
using SwarmActors.Gateways.Radio;
using SwarmActors.Gateways.Tracking;
using SwarmActors.VirtualLab.Room;
using SwarmActors.VirtualLab.Wire;
using static SwarmActors.Tests.Labs.CaptureTests;

namespace SwarmActors.Tests.Labs;

/// <summary>Properties of every decoder, on seeded input of the project's own.</summary>
public class DecoderTests
{
    private static readonly string[] Names = ["car1", "Rollstuhl ü", "=a b,c", "x"];

    [Theory]
    [InlineData("udp")]
    [InlineData("datastream")]
    [InlineData("vrpn")]
    public void What_is_encoded_is_decoded_however_it_is_cut(string protocol) => Assert.All(Enumerable.Range(1, 100), seed =>
        {
            var random = new Random(seed);
            var (frames, reads) = RandomCapture(protocol, random);
            var decoded = Decode(DecoderFor(protocol), protocol == "udp" ? reads : Cut(reads, random))
                .FindAll(pose => pose.IsSeen);

            var poses = frames
                .Index()
                .SelectMany(frame => frame.Item.Where(pose => !pose.IsHidden).Select(pose => (Time: frame.Index / 50.0, pose)))
                .ToList();
            Assert.Equal(
                poses.Select(at => (at.pose.Subject, at.pose.Position)),
                decoded.Select(pose => (pose.Subject, pose.Position))
            );
            Assert.All(poses.Zip(decoded), pair => Assert.Equal(pair.Item1.Time, pair.Item2.Time, 1e-9));
            Assert.All(poses.Zip(decoded), pair =>
                Assert.Equal(pair.Item1.pose.Rotation.Z, pair.Item2.Attitude!.Value.Heading, 1e-9)
            );
        });

    [Theory]
    [InlineData("udp")]
    [InlineData("datastream")]
    [InlineData("vrpn")]
    public void Damaged_input_is_refused_or_read_and_allocates_in_proportion_to_its_size(string protocol)
    {
        var random = new Random(1);
        var refused = 0;
        for (var round = 0; round < 5000; round++)
        {
            var reads = Array.ConvertAll(RandomCapture(protocol, random).Reads, read =>
                random.Next(4) == 0 ? Damage(read, random) : read
            );
            var before = GC.GetAllocatedBytesForCurrentThread();
            refused +=
                Record.Exception(() => Decode(DecoderFor(protocol), reads)) is { } error
                && Assert.IsType<InvalidDataException>(error) is not null
                    ? 1
                    : 0;
            Expect.AtMost(20_000 + 30 * reads.Sum(read => read.Length), GC.GetAllocatedBytesForCurrentThread() - before);
        }

        Assert.InRange(refused, 100, 4900);
    }

    [Fact]
    public void A_server_cannot_make_a_decoder_use_unbounded_memory()
    {
        var vrpn = new VrpnEncoder(100, 0);
        byte[][] names =
        [
            vrpn.Greeting(),
            .. Enumerable.Range(0, 5000).Select(id => vrpn.Description(0, id, VrpnDecoder.SenderDescription, $"s{id}")),
        ];

        Assert.Contains("more than 4096", Assert.Throws<InvalidDataException>(() => Decode(new VrpnDecoder(), names)).Message);
        Assert.Contains(
            "bytes long",
            Assert
                .Throws<InvalidDataException>(() => Decode(new VrpnDecoder(), vrpn.Greeting(), [0xFF, 0xFF, 0xFF, 0xFF]))
                .Message
        );
        Assert.Contains(
            "bytes long",
            Assert
                .Throws<InvalidDataException>(() => Decode(new DataStreamDecoder(100), [1, 0, 0x2B, 0x1A, 0, 0, 0x20, 0]))
                .Message
        );
        Assert.Contains(
            "version 7",
            Assert.Throws<InvalidDataException>(() => Decode(new VrpnDecoder(), [.. "vrpn: ver. 08.00  0\0\0\0\0\0"u8])).Message
        );
    }

    [Fact]
    public void All_zeros_NaN_or_infinity_mean_hidden()
    {
        CapturedPose[] poses =
        [
            new("zeros", default, default),
            new("nan", new(1, double.NaN, 1), default),
            new("spun", new(1, 1, 1), new(0, 0, double.PositiveInfinity)),
        ];
        var vrpn = new VrpnEncoder(100, 0);

        Assert.Equal(
            [false, false, false],
            Decode(new ViconUdpDecoder(100), [.. ViconUdpEncoder.Datagrams(0, poses)]).Select(pose => pose.IsSeen)
        );
        Assert.DoesNotContain(
            Decode(
                new VrpnDecoder(),
                vrpn.Greeting(),
                vrpn.Frame(0, poses[1..]),
                vrpn.Pose(0, 1, 4, 0, new(1, 1, 1), default, 0)
            ),
            pose => pose.IsSeen
        );
    }

    // Mode 1 cannot mark a frame's start, so one false start in 256 passes the checksum and takes a frame with it.
    [Theory]
    [InlineData(false, 0.99)]
    [InlineData(true, 1)]
    public void XBee_frames_are_found_between_any_rubbish(bool escaped, double share)
    {
        var random = new Random(1);
        var frames = Enumerable
            .Range(0, 3000)
            .Select(_ =>
                new ApiFrame(ApiType.MeshReceived) { Data = [.. AdversarialBytes(random, random.Next(130))] }.With(
                    ApiField.Address64,
                    (ulong)random.NextInt64()
                )
            )
            .ToList();
        byte[][] reads =
        [
            .. frames.SelectMany(frame => new[] { AdversarialBytes(random, random.Next(20)), frame.Encode(escaped) }),
            new byte[310],
        ];

        Expect.AtLeast(
            share * frames.Count,
            frames.Select(Describe).Intersect(Frames(escaped, Cut(reads, random)).Select(Describe)).Count()
        );
    }

    [Fact]
    public void A_flood_of_rubbish_makes_the_radios_readers_allocate_almost_nothing()
    {
        var flood = AdversarialBytes(new Random(1), 2_000_000);
        var before = GC.GetAllocatedBytesForCurrentThread();

        new ApiFrameReader(escaped: false).Read(flood, _ => { });
        new ApiFrameReader(escaped: true).Read(flood, _ => { });
        new CarFrameReader().Read(flood, _ => { });

        Expect.AtMost(flood.Length / 20, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public void The_car_protocol_is_as_documented()
    {
        Assert.Equal(0x30AE, CarFrame.Crc("123456789"u8)); // The catalogued check value of CRC-14/GSM.
        var frame = CarFrame.Drive(3, FrameKind.Twist, new Vec2(0.6009, -0.2509), 0.1) with { Sequence = 42, WantsAnswer = true };

        Assert.Equal((600, -250, 100), (frame.A, frame.B, frame.C));
        Assert.Contains(
            BitConverter.ToString(frame.Encode()).Replace('-', ' '),
            File.ReadAllText(Path.Combine(TestPaths.Repository, "docs", "car-protocol.md"))
        );
    }

    [Fact]
    public void A_car_frame_survives_a_round_trip_and_no_error_of_up_to_three_bits_passes()
    {
        var random = new Random(1);
        var frames = Enumerable
            .Range(0, 1000)
            .Select(i => new CarFrame(random.Next(128), (FrameKind)(i & 3), random.Next(128), Value(), Value(), Value())
            {
                WantsAnswer = (i & 4) > 0,
                Lamp = (i & 8) > 0,
            })
            .ToList();
        var reader = new CarFrameReader();
        var found = new List<CarFrame>();
        Array.ForEach(
            Cut([.. frames.SelectMany(frame => new[] { AdversarialBytes(random, random.Next(9)), frame.Encode() })], random),
            read => reader.Read(read, found.Add)
        );
        Assert.Equal(frames, found);

        var bits = Enumerable.Range(0, 8 * CarFrame.Length).ToList();
        var errors = from a in bits from b in bits[a..] from c in bits[b..] select new[] { a, b, c }.Distinct();
        Assert.DoesNotContain(errors, error =>
        {
            var bytes = frames[0].Encode();
            foreach (var bit in error)
                bytes[bit / 8] ^= (byte)(1 << bit % 8);
            return CarFrame.Decode(bytes) is not null;
        });

        int Value() => random.Next(-CarFrame.Largest, CarFrame.Largest + 1);
    }

    internal static byte[] Damage(byte[] bytes, Random random)
    {
        var at = random.Next(Math.Min(bytes.Length, random.Next(2) == 0 ? 40 : int.MaxValue));
        return random.Next(4) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. AdversarialBytes(random, random.Next(9)), .. bytes[at..]],
            _ => [.. bytes[..at], .. AdversarialBytes(random, 4), .. bytes.Skip(at + 4)],
        };
    }

    /// <summary>Random bytes, half of them ones that mean something to a decoder.</summary>
    private static byte[] AdversarialBytes(Random random, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    random.Next(2) == 0
                        ? (byte)random.Next(256)
                        : new byte[] { 0, 0, 1, 0x7E, 0x7D, 0x11, 0x13, 0xFF }[random.Next(8)]
                ),
        ];

    private static byte[][] Cut(byte[][] reads, Random random) => [.. reads.SelectMany(read => read).Chunk(random.Next(1, 300))];

    private static IPoseDecoder DecoderFor(string protocol) =>
        protocol switch
        {
            "udp" => new ViconUdpDecoder(50),
            "vrpn" => new VrpnDecoder(),
            _ => new DataStreamDecoder(rate: 7),
        };

    private static (List<CapturedPose[]> Frames, byte[][] Reads) RandomCapture(string protocol, Random random)
    {
        List<CapturedPose[]> frames =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(_ =>
                    Array.ConvertAll(Names, name => new CapturedPose(
                        name,
                        new(RandomCoordinate(), RandomCoordinate(), RandomCoordinate()),
                        new(0, 0, RandomCoordinate()),
                        random.Next(4) == 0
                    ))
                ),
        ];
        IStreamEncoder encoder = protocol == "vrpn" ? new VrpnEncoder(50, 0) : new DataStreamEncoder(50);
        return (
            frames,
            protocol == "udp"
                ? [.. frames.SelectMany((poses, frame) => ViconUdpEncoder.Datagrams((uint)frame, poses, 256))]
                : [encoder.Greeting(), .. frames.Select((poses, frame) => encoder.Frame((uint)frame, poses))]
        );

        double RandomCoordinate() => random.NextDouble() * 6 - 3;
    }
}

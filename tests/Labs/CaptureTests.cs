using System.Buffers.Binary;
using System.Text.Json.Nodes;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Radio;
using SwarmActors.Gateways.Tracking;
using SwarmActors.VirtualLab.Room;
using SwarmActors.VirtualLab.Wire;

namespace SwarmActors.Tests.Labs;

/// <summary>Bytes from real trackers and from the vendors' own libraries.</summary>
public class CaptureTests
{
    [SkippableTheory]
    [InlineData("tracker-256.bin")]
    [InlineData("tracker-512.bin")]
    public void A_Tracker_datagram_decodes_and_is_reproduced_and_a_cut_one_gives_no_pose(string file)
    {
        var bytes = Bytes($"vicon-udp/{file}");
        var expected = Json("vicon-udp/expected.json").AsArray().Single(entry => (string)entry!["file"]! == file)!;
        var name = (string)expected["name"]!;
        var frame = (uint)expected["frame"]!;

        var pose = Assert.Single(Decode(new ViconUdpDecoder(100), bytes));
        Assert.Equal((name, frame / 100.0, Vector(expected["mm"])), (pose.Subject, pose.Time, pose.Position));
        Assert.Equal((double)expected["headingOfBodyX"]!, pose.Attitude!.Value.Heading, 1e-12);
        Assert.Equal(
            bytes,
            ViconUdpEncoder
                .Datagrams(frame, [new CapturedPose(name, Vector(expected["mm"]), Vector(expected["rad"]))], bytes.Length)
                .Single()
        );
        Assert.All(Enumerable.Range(0, 80), length =>
            Assert.Throws<InvalidDataException>(() => Decode(new ViconUdpDecoder(100), bytes[..length]))
        );
        Assert.All(Enumerable.Range(80, bytes.Length - 80), length =>
            Assert.Equal([pose], Decode(new ViconUdpDecoder(100), bytes[..length]))
        );
    }

    [SkippableFact]
    public void DataStream_decodes_as_Vicons_own_client_read_it()
    {
        var frames = Decode(new DataStreamDecoder(rate: 7), Bytes("datastream/mock-server-to-client.bin")).Chunk(3).ToList();
        var expected = Json("datastream/sdk-decoded.json").AsArray();
        Assert.Equal(40, expected.Count);
        foreach (var frame in expected)
        {
            var number = (int)frame!["frameNumber"]! - 1;
            foreach (var (subject, pose) in frame["subjects"]!.AsArray().Zip(frames[number]))
            {
                Assert.Equal(((string)subject!["name"]!, (int)subject["occluded"]! == 0), (pose.Subject, pose.IsSeen));
                Assert.Equal(number / (double)frame["rateHz"]!, pose.Time, 1e-12);
                if (!pose.IsSeen)
                    continue;
                Assert.Equal(Vector(subject["mm"]), pose.Position);
                AssertSameAttitude(pose, Attitude.FromQuaternion(Vector(subject["quatXYZW"]), (double)subject["quatXYZW"]![3]!));
                AssertSameAttitude(pose, Attitude.FromEuler(Vector(subject["eulerXYZ"])));
                AssertSameAttitude(pose, Attitude.FromHelical(Vector(subject["helical"])));
            }
        }
    }

    [SkippableFact]
    public void The_DataStream_capture_is_reproduced_and_the_client_asks_as_Vicons_does()
    {
        var bytes = Bytes("datastream/mock-server-to-client.bin");
        var decoder = new DataStreamDecoder(100);
        var encoder = new DataStreamEncoder(100, ("a", 0.002), ("b", 0.003));
        var frames = Decode(decoder, bytes).Chunk(3);

        Assert.Equal(bytes, encoder.Greeting().Concat(frames.SelectMany((poses, frame) => encoder.Frame((uint)frame, poses))));

        // Vicon's client asks first for latency (26) where this one asks for poses (9).
        var sdkRequest = Bytes("datastream/sdk-client-to-server.bin")[..53];
        sdkRequest[32] = 9;
        Assert.Equal(sdkRequest, decoder.TakeReply());
    }

    [SkippableTheory]
    [InlineData("spin", 362)]
    [InlineData("three-bodies", 697)]
    public void VRPN_decodes_as_its_own_client_read_it_and_is_reproduced(string name, int count)
    {
        var bytes = Bytes($"vrpn/{name}.server-to-client.bin");
        var rows = File.ReadLines(TestPaths.SharedData($"vrpn/{name}.poses.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToList();
        var decoder = new VrpnDecoder();
        var poses = Decode(decoder, bytes).FindAll(pose => pose.IsSeen);

        Assert.Equal((count, count), (rows.Count, poses.Count));
        Assert.Equal(Bytes($"vrpn/{name}.client-to-server.bin")[..24], decoder.TakeReply());
        foreach (var (row, pose) in rows.Zip(poses))
        {
            Assert.Equal(row[1] == "0" ? row[0] : $"{row[0]}:{row[1]}", pose.Subject);
            Assert.Equal((double.Parse(row[2]) + double.Parse(row[3]) / 1e6, Vector(row, 4)), (pose.Time, pose.Position));
            Assert.Equal(
                0,
                Math.IEEERemainder(
                    2 * Math.Atan2(double.Parse(row[9]), double.Parse(row[10])) - pose.Attitude!.Value.Heading,
                    Math.Tau
                ),
                1e-9
            );
        }

        // Times, ids and non-pose messages are taken from the capture; every pose comes from the client's table.
        var encoder = new VrpnEncoder(100, 0);
        var next = 0;
        List<byte> encoded = [.. encoder.Greeting()];
        while (encoded.Count < bytes.Length)
        {
            var header = Enumerable
                .Range(0, 5)
                .Select(word => BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(encoded.Count + 4 * word)))
                .ToArray();
            var time = header[1] * 1_000_000L + header[2];
            var sender = header[3];
            var type = header[4];
            var payload = bytes[(encoded.Count + 24)..(encoded.Count + header[0])];
            encoded.AddRange(
                type < 0 ? encoder.Description(time, sender, type, System.Text.Encoding.UTF8.GetString(payload[4..^1]))
                : type == 4 && rows[next++] is var row
                    ? encoder.Pose(time, sender, type, int.Parse(row[1]), Vector(row, 4), Vector(row, 7), double.Parse(row[10]))
                : encoder.Message(time, sender, type, payload)
            );
        }

        Assert.Equal(bytes, encoded);
    }

    [SkippableTheory]
    [InlineData("datastream/mock-server-to-client.bin")]
    [InlineData("vrpn/spin.server-to-client.bin")]
    [InlineData("vrpn/three-bodies.server-to-client.bin")]
    public void A_stream_decodes_the_same_wherever_it_is_cut(string file)
    {
        var bytes = Bytes(file);
        var whole = Decode(NewDecoder(), bytes);

        // One pass is cut at every byte. Since a decoder holds only an unfinished message, the rest vary what it holds.
        Assert.All(Enumerable.Range(1, 120), size => Assert.Equal(whole, Decode(NewDecoder(), [.. bytes.Chunk(size)])));
        Assert.All(Enumerable.Range(0, 2500), cut =>
            Assert.Equal(Decode(NewDecoder(), bytes[..2500]), Decode(NewDecoder(), bytes[..cut], bytes[cut..2500]))
        );

        IPoseDecoder NewDecoder() =>
            file.StartsWith("vrpn", StringComparison.Ordinal) ? new VrpnDecoder() : new DataStreamDecoder(100);
    }

    [SkippableTheory]
    [InlineData("api1")]
    [InlineData("api2")]
    public void Every_XBee_vector_decodes_wherever_it_is_cut_and_is_reproduced(string mode)
    {
        var vectors = Json("xbee/frames.json")["vectors"]!.AsArray();
        Assert.Equal((59, 8), (vectors.Count, vectors.Count(vector => (bool)vector!["checksumEscaped"]!)));
        foreach (var vector in vectors)
        {
            var bytes = Convert.FromHexString((string)vector![mode]!);
            var expected = new ApiFrame((ApiType)Convert.ToByte((string)vector["type"]!, 16));
            foreach (var (key, value) in vector["fields"]!.AsObject())
            {
                expected = key switch
                {
                    "data" => expected with { Data = [.. Convert.FromHexString((string)value!)] },
                    "command" => expected.With(
                        ApiField.Command,
                        BinaryPrimitives.ReadUInt16BigEndian(System.Text.Encoding.ASCII.GetBytes((string)value!))
                    ),
                    "addr16" or "addr64" => expected.With(
                        key == "addr16" ? ApiField.Address16 : ApiField.Address64,
                        Convert.ToUInt64((string)value!, 16)
                    ),
                    _ => expected.With(Enum.Parse<ApiField>(key, ignoreCase: true), (ulong)value!),
                };
            }

            Assert.Equal(bytes, expected.Encode(mode == "api2"));
            Assert.All(Enumerable.Range(0, bytes.Length), cut =>
                Assert.Equal([Describe(expected)], Frames(mode == "api2", bytes[..cut], bytes[cut..]).Select(Describe))
            );
        }
    }

    [SkippableFact]
    public void A_corrupt_XBee_frame_is_dropped_and_the_next_is_read()
    {
        var good = new ApiFrame(ApiType.ModemStatus).With(ApiField.Status, 2);
        Assert.All(Json("xbee/frames.json")["invalid"]!.AsArray(), vector =>
            Assert.Equal(
                [Describe(good)],
                Frames(escaped: false, Convert.FromHexString((string)vector!["api1"]!), good.Encode(false)).Select(Describe)
            )
        );
    }

    internal static List<RawPose> Decode(IPoseDecoder decoder, params byte[][] reads)
    {
        List<RawPose> poses = [];
        Array.ForEach(reads, read => decoder.Read(read, poses));
        return poses;
    }

    internal static List<ApiFrame> Frames(bool escaped, params byte[][] reads)
    {
        var reader = new ApiFrameReader(escaped);
        var frames = new List<ApiFrame>();
        Array.ForEach(reads, read => reader.Read(read, frames.Add));
        return frames;
    }

    internal static string Describe(ApiFrame frame) =>
        $"{frame.Type} {string.Join(' ', Enum.GetValues<ApiField>().Select(field => frame[field]))} {Convert.ToHexString(frame.Data.AsSpan())}";

    private static void AssertSameAttitude(RawPose pose, Attitude other)
    {
        var (x, y, z) = pose.Attitude!.Value;
        Assert.Equal(3, x.Dot(other.RowX) + y.Dot(other.RowY) + z.Dot(other.RowZ), 1e-12);
        Assert.Equal(pose.Attitude.Value.Heading, other.Heading, 1e-9);
    }

    private static byte[] Bytes(string file) => File.ReadAllBytes(TestPaths.SharedData(file));

    private static JsonNode Json(string file) => JsonNode.Parse(Bytes(file))!;

    private static Vec3 Vector(JsonNode? list) => new((double)list![0]!, (double)list[1]!, (double)list[2]!);

    private static Vec3 Vector(string[] row, int at) =>
        new(double.Parse(row[at]), double.Parse(row[at + 1]), double.Parse(row[at + 2]));
}

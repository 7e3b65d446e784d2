using System.Buffers.Binary;
using System.Text;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Tracking;
using SwarmActors.VirtualLab.Room;

namespace SwarmActors.VirtualLab.Wire;

/// <summary>Writes VRPN 7. Nothing is sent for a hidden body.</summary>
/// <param name="epoch">The server's clock at frame 0, in microseconds.</param>
public sealed class VrpnEncoder(double rate, long epoch) : IStreamEncoder
{
    private const int PoseTypeId = 4;

    private int _sequence;

    public byte[] Greeting() => VrpnDecoder.Cookie.ToArray();

    public byte[] Frame(uint frame, IReadOnlyList<CapturedPose> poses)
    {
        var time = epoch + (long)Math.Round(frame * 1e6 / rate);
        List<byte> bytes = [];
        if (_sequence == 0)
        {
            foreach (var (id, name) in poses.Select(pose => pose.Subject).Prepend(VrpnDecoder.ControlSender).Index())
                bytes.AddRange(Description(time, id, VrpnDecoder.SenderDescription, name));
            bytes.AddRange(Description(time, PoseTypeId, VrpnDecoder.TypeDescription, VrpnDecoder.PoseType));
        }

        foreach (var (index, (_, position, rotation, _)) in poses.Index().Where(pose => !pose.Item.IsHidden))
        {
            var axis = rotation.Length == 0 ? default : rotation * (Math.Sin(rotation.Length / 2) / rotation.Length);
            bytes.AddRange(Pose(time, index + 1, PoseTypeId, sensor: 0, position, axis, Math.Cos(rotation.Length / 2)));
        }

        return [.. bytes];
    }

    public byte[] Description(long time, int id, int kind, string name) =>
        Message(time, id, kind, [.. EncodeInt32(Encoding.UTF8.GetByteCount(name) + 1), .. Encoding.UTF8.GetBytes(name), 0]);

    /// <summary>VRPN fills the four bytes after the sensor with the sensor again.</summary>
    public byte[] Pose(long time, int sender, int type, int sensor, Vec3 position, Vec3 axis, double w) =>
        Message(
            time,
            sender,
            type,
            [
                .. EncodeInt32(sensor),
                .. EncodeInt32(sensor),
                .. new[] { position.X, position.Y, position.Z, axis.X, axis.Y, axis.Z, w }.SelectMany(EncodeDouble),
            ]
        );

    /// <param name="time">In microseconds.</param>
    public byte[] Message(long time, int sender, int type, byte[] payload) =>
        [
            .. new[]
            {
                VrpnDecoder.HeaderSize + payload.Length,
                (int)(time / 1_000_000),
                (int)(time % 1_000_000),
                sender,
                type,
                _sequence++,
            }.SelectMany(EncodeInt32),
            .. payload,
            .. new byte[-payload.Length & 7],
        ];

    private static byte[] EncodeInt32(int value)
    {
        var bytes = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(bytes, value);
        return bytes;
    }

    private static byte[] EncodeDouble(double value)
    {
        var bytes = new byte[sizeof(double)];
        BinaryPrimitives.WriteDoubleBigEndian(bytes, value);
        return bytes;
    }
}

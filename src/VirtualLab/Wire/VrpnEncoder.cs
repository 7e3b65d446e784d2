using System.Buffers.Binary;
using System.Text;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Tracking;
using SwarmActors.VirtualLab.Room;

namespace SwarmActors.VirtualLab.Wire;

/// <summary>Writes VRPN 7. A hidden body is silent.</summary>
/// <param name="epoch">The server's clock at frame 0, in microseconds.</param>
public sealed class VrpnEncoder(double rate, long epoch) : IStreamEncoder
{
    private const int PoseTypeId = 4;

    private int _sequence;

    public byte[] Greeting() => VrpnDecoder.Cookie.ToArray();

    public byte[] Frame(uint frame, IReadOnlyList<CapturedPose> shots)
    {
        var time = epoch + (long)Math.Round(frame * 1e6 / rate);
        List<byte> bytes = [];
        if (_sequence == 0)
        {
            foreach (var (id, name) in shots.Select(shot => shot.Subject).Prepend(VrpnDecoder.ControlSender).Index())
                bytes.AddRange(Description(time, id, VrpnDecoder.SenderDescription, name));
            bytes.AddRange(Description(time, PoseTypeId, VrpnDecoder.TypeDescription, VrpnDecoder.PoseType));
        }

        foreach (var (index, (_, position, turn, _)) in shots.Index().Where(shot => !shot.Item.IsHidden))
        {
            var axis = turn.Length == 0 ? default : turn * (Math.Sin(turn.Length / 2) / turn.Length);
            bytes.AddRange(Pose(time, index + 1, PoseTypeId, sensor: 0, position, axis, Math.Cos(turn.Length / 2)));
        }

        return [.. bytes];
    }

    public byte[] Description(long time, int id, int kind, string name) =>
        Message(time, id, kind, [.. Word(Encoding.UTF8.GetByteCount(name) + 1), .. Encoding.UTF8.GetBytes(name), 0]);

    /// <summary>VRPN fills the four bytes after the sensor with the sensor again.</summary>
    public byte[] Pose(long time, int sender, int type, int sensor, Vec3 position, Vec3 axis, double w) =>
        Message(
            time,
            sender,
            type,
            [
                .. Word(sensor),
                .. Word(sensor),
                .. new[] { position.X, position.Y, position.Z, axis.X, axis.Y, axis.Z, w }.SelectMany(Real),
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
            }.SelectMany(Word),
            .. payload,
            .. new byte[-payload.Length & 7],
        ];

    private static byte[] Word(int value)
    {
        var bytes = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(bytes, value);
        return bytes;
    }

    private static byte[] Real(double value)
    {
        var bytes = new byte[sizeof(double)];
        BinaryPrimitives.WriteDoubleBigEndian(bytes, value);
        return bytes;
    }
}

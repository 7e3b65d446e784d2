using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways.Tracking;

/// <summary>VRPN 7 over TCP: positions and quaternions. A sender's further sensors are named <c>NAME:1</c> and so on.</summary>
public sealed class VrpnDecoder : TrackerStreamDecoder
{
    public const int HeaderSize = 24;
    public const int SenderDescription = -1;
    public const int TypeDescription = -2;
    public const string PoseType = "vrpn_Tracker Pos_Quat";
    public const string ControlSender = "VRPN Control";

    // Ids are the server's, and last for one connection.
    private readonly Dictionary<uint, string> _senders = [];
    private uint? _poseType;
    private bool _hasCookie;

    public VrpnDecoder() => Reply = Cookie.ToArray();

    /// <summary>What each side sends first. Only the major version has to agree.</summary>
    public static ReadOnlySpan<byte> Cookie => "vrpn: ver. 07.38  0\0\0\0\0\0"u8;

    protected override long? LengthOf(ReadOnlySpan<byte> start)
    {
        if (!_hasCookie)
            return Cookie.Length;
        if (start.Length < sizeof(uint))
            return null;
        long length = new WireReader(start, bigEndian: true).U32();
        return length >= HeaderSize
            ? (length + 7) / 8 * 8
            : throw new InvalidDataException("a message is shorter than its header");
    }

    protected override void Decode(ReadOnlySpan<byte> message, List<RawPose> poses)
    {
        if (!_hasCookie)
        {
            _hasCookie = message.StartsWith("vrpn: ver. 07."u8)
                ? true
                : throw new InvalidDataException("it does not speak version 7 of VRPN");
            return;
        }

        var fields = new WireReader(message[sizeof(uint)..], bigEndian: true);
        var time = fields.U32() + fields.U32() / 1e6;
        var sender = fields.U32();
        var type = fields.U32();
        _ = fields.U32();
        if ((int)type == SenderDescription && fields.Name(fields.U32()) is var name and not ControlSender)
        {
            Remember(_senders, sender, name);
            poses.Add(RawPose.Hidden(name, double.NaN));
        }
        else if ((int)type == TypeDescription && fields.Name(fields.U32()) == PoseType)
        {
            _poseType = sender;
        }
        else if (type == _poseType && _senders.TryGetValue(sender, out var subject))
        {
            var sensor = fields.U32();
            _ = fields.U32();
            poses.Add(
                new RawPose(
                    sensor == 0 ? subject : $"{subject}:{sensor}",
                    time,
                    fields.Vector(),
                    Attitude.FromQuaternion(fields.Vector(), fields.F64())
                )
            );
        }
    }
}

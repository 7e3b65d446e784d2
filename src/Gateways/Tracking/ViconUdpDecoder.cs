using System.Buffers.Binary;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways.Tracking;

/// <summary>Vicon Tracker's UDP object stream: millimetres and Euler angles. Each read is one whole datagram.</summary>
/// <param name="rate">Frames per second. A datagram has a frame number, and no time.</param>
public sealed class ViconUdpDecoder(double rate) : IPoseDecoder
{
    public const int NameSize = 24;
    public const int ObjectSize = NameSize + 6 * sizeof(double);

    public void Read(ReadOnlySpan<byte> bytes, List<RawPose> poses)
    {
        var datagram = new WireReader(bytes);
        var time = datagram.U32() / rate;
        for (int items = datagram.Take(1)[0]; items > 0; items--)
        {
            var isObject = datagram.Take(1)[0] == 0;
            var item = new WireReader(datagram.Take(BinaryPrimitives.ReadUInt16LittleEndian(datagram.Take(2))));
            if (!isObject)
                continue;
            var name = item.Name(NameSize);
            var position = item.Vector();
            var angles = item.Vector();
            poses.Add(
                position == default && angles == default
                    ? RawPose.Hidden(name, time)
                    : new RawPose(name, time, position, Attitude.FromEuler(angles))
            );
        }
    }

    public byte[] TakeReply() => [];
}

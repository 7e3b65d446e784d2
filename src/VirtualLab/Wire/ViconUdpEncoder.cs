using System.Text;
using SwarmActors.Gateways.Tracking;
using SwarmActors.VirtualLab.Room;

namespace SwarmActors.VirtualLab.Wire;

/// <summary>Writes Vicon Tracker's UDP object stream. A hidden object is left out.</summary>
public static class ViconUdpEncoder
{
    private const int Header = 5;
    private const int Stride = 3 + ViconUdpDecoder.ObjectSize;

    /// <param name="size">256, 512 or 1024 bytes. Objects that do not fit go in further datagrams.</param>
    public static IEnumerable<byte[]> Datagrams(uint frame, IEnumerable<CapturedPose> poses, int size = 1024)
    {
        foreach (var items in poses.Where(pose => !pose.IsHidden).Chunk((size - Header) / Stride).DefaultIfEmpty([]))
        {
            var datagram = new byte[size];
            using var writer = new BinaryWriter(new MemoryStream(datagram));
            writer.Write(frame);
            writer.Write((byte)items.Length);
            foreach (var (subject, position, rotation, _) in items)
            {
                writer.Write((byte)0);
                writer.Write((ushort)ViconUdpDecoder.ObjectSize);
                writer.Write([
                    .. Encoding.UTF8.GetBytes(subject).Concat(new byte[ViconUdpDecoder.NameSize]).Take(ViconUdpDecoder.NameSize),
                ]);
                Array.ForEach([position.X, position.Y, position.Z, rotation.X, rotation.Y, rotation.Z], writer.Write);
            }

            yield return datagram;
        }
    }
}

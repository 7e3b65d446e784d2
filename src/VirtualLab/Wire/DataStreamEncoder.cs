using System.Buffers.Binary;
using System.Text;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Tracking;
using SwarmActors.VirtualLab.Room;
using static SwarmActors.Gateways.Tracking.DataStreamDecoder;

namespace SwarmActors.VirtualLab.Wire;

/// <summary>Writes the Vicon DataStream protocol, for subjects of one segment each.</summary>
/// <param name="latencies">Named stages and their seconds, which every frame reports.</param>
public sealed class DataStreamEncoder(double rate, params IReadOnlyList<(string Stage, double Seconds)> latencies)
    : IStreamEncoder
{
    private const uint Root = 1;
    private const DataStreamBlock KeepAlive = (DataStreamBlock)100_008;

    private bool _hasSentSubjects;

    public byte[] Greeting() =>
        Listing([
            DataStreamBlock.StreamInfo,
            DataStreamBlock.SubjectInfo,
            DataStreamBlock.FrameInfo,
            DataStreamBlock.GlobalSegments,
            DataStreamBlock.Latency,
            DataStreamBlock.Start,
            KeepAlive,
        ]);

    public byte[] Frame(uint frame, IReadOnlyList<CapturedPose> poses) =>
        Frame(
            frame,
            [
                .. poses.Select(pose =>
                    pose.IsHidden
                        ? RawPose.Hidden(pose.Subject, 0)
                        : new RawPose(pose.Subject, 0, pose.Position, Attitude.FromEuler(pose.Rotation))
                ),
            ]
        );

    public byte[] Frame(uint frame, IReadOnlyList<RawPose> poses)
    {
        List<byte[]> blocks = [];
        if (!_hasSentSubjects)
        {
            var period = (ulong)Math.Round(ClockRate / rate);
            blocks.Add(Pack(DataStreamBlock.StreamInfo, EncodeUInt32((uint)period), EncodeUInt32((uint)(period >> 32))));

            // One segment with no parent and no bounds, then no markers and no attachments.
            blocks.AddRange(
                poses.Select(
                    (pose, index) =>
                        Pack(
                            DataStreamBlock.SubjectInfo,
                            EncodeUInt32((uint)index + 1),
                            EncodeString(pose.Subject),
                            EncodeUInt32(1),
                            EncodeUInt32(0),
                            EncodeUInt32(Root),
                            new byte[24],
                            EncodeString(pose.Subject),
                            EncodeUInt32(0),
                            EncodeUInt32(0)
                        )
                )
            );
        }

        _hasSentSubjects = true;
        blocks.Add(Pack(DataStreamBlock.FrameInfo, EncodeUInt32(frame)));
        blocks.Add(
            Pack(
                DataStreamBlock.Latency,
                [
                    EncodeUInt32((uint)latencies.Count),
                    .. latencies.SelectMany(part => new[] { EncodeString(part.Stage), EncodeDouble(part.Seconds) }),
                ]
            )
        );
        foreach (var (index, pose) in poses.Index())
        {
            if (pose is { IsSeen: true, Attitude: var (x, y, z) })
            {
                blocks.Add(
                    Pack(
                        DataStreamBlock.GlobalSegments,
                        EncodeUInt32((uint)index + 1),
                        EncodeUInt32(1),
                        EncodeUInt32(Root),
                        EncodeVector(pose.Position),
                        EncodeVector(x),
                        EncodeVector(y),
                        EncodeVector(z)
                    )
                );
            }
        }

        return Pack(DataStreamBlock.Message, blocks);
    }

    private static byte[] EncodeString(string text) =>
        [.. EncodeUInt32((uint)Encoding.UTF8.GetByteCount(text)), .. Encoding.UTF8.GetBytes(text)];

    private static byte[] EncodeVector(Vec3 vector) =>
        [.. EncodeDouble(vector.X), .. EncodeDouble(vector.Y), .. EncodeDouble(vector.Z)];

    private static byte[] EncodeDouble(double value)
    {
        var bytes = new byte[sizeof(double)];
        BinaryPrimitives.WriteDoubleLittleEndian(bytes, value);
        return bytes;
    }
}

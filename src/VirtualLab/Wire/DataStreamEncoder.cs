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
    private const Block KeepAlive = (Block)100_008;

    private bool _hasIntroduced;

    public byte[] Greeting() =>
        Listing([
            Block.StreamInfo,
            Block.SubjectInfo,
            Block.FrameInfo,
            Block.GlobalSegments,
            Block.Latency,
            Block.Start,
            KeepAlive,
        ]);

    public byte[] Frame(uint frame, IReadOnlyList<CapturedPose> shots) =>
        Frame(
            frame,
            [
                .. shots.Select(shot =>
                    shot.IsHidden
                        ? RawPose.Hidden(shot.Subject, 0)
                        : new RawPose(shot.Subject, 0, shot.Position, Attitude.FromEuler(shot.Turn))
                ),
            ]
        );

    public byte[] Frame(uint frame, IReadOnlyList<RawPose> poses)
    {
        List<byte[]> blocks = [];
        if (!_hasIntroduced)
        {
            var period = (ulong)Math.Round(ClockRate / rate);
            blocks.Add(Pack(Block.StreamInfo, Word((uint)period), Word((uint)(period >> 32))));

            // One segment with no parent and no bounds, then no markers and no attachments.
            blocks.AddRange(
                poses.Select(
                    (pose, index) =>
                        Pack(
                            Block.SubjectInfo,
                            Word((uint)index + 1),
                            Text(pose.Subject),
                            Word(1),
                            Word(0),
                            Word(Root),
                            new byte[24],
                            Text(pose.Subject),
                            Word(0),
                            Word(0)
                        )
                )
            );
        }

        _hasIntroduced = true;
        blocks.Add(Pack(Block.FrameInfo, Word(frame)));
        blocks.Add(
            Pack(
                Block.Latency,
                [Word((uint)latencies.Count), .. latencies.SelectMany(part => new[] { Text(part.Stage), Real(part.Seconds) })]
            )
        );
        foreach (var (index, pose) in poses.Index())
        {
            if (pose is { IsSeen: true, Attitude: var (x, y, z) })
            {
                blocks.Add(
                    Pack(
                        Block.GlobalSegments,
                        Word((uint)index + 1),
                        Word(1),
                        Word(Root),
                        Vector(pose.Position),
                        Vector(x),
                        Vector(y),
                        Vector(z)
                    )
                );
            }
        }

        return Pack(Block.Message, blocks);
    }

    private static byte[] Text(string text) => [.. Word((uint)Encoding.UTF8.GetByteCount(text)), .. Encoding.UTF8.GetBytes(text)];

    private static byte[] Vector(Vec3 vector) => [.. Real(vector.X), .. Real(vector.Y), .. Real(vector.Z)];

    private static byte[] Real(double value)
    {
        var bytes = new byte[sizeof(double)];
        BinaryPrimitives.WriteDoubleLittleEndian(bytes, value);
        return bytes;
    }
}

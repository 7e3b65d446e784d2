using System.Text;
using SwarmActors.Core.Labs;

namespace SwarmActors.Gateways.Radio;

/// <summary>Finds out which mode the radio on a line is in. Nothing that it sends can move a car.</summary>
public static class RadioProbe
{
    private const int Tries = 3;

    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(0.2);

    // A little over the radio's default guard time, the silence that it needs on each side of "+++".
    private static readonly TimeSpan GuardTime = TimeSpan.FromSeconds(1.2);

    /// <summary>Asks for the AP setting in a frame that is the same in both API modes, as is the answer.</summary>
    public static RadioMode? ApiMode(ISerialLine line, TimeProvider time)
    {
        var reader = new ApiFrameReader(escaped: false);
        RadioMode? mode = null;
        for (var attempt = 0; attempt < Tries && mode is null; attempt++)
        {
            line.Write(
                new ApiFrame(ApiType.AtCommand)
                    .With(ApiField.FrameId, 1)
                    .With(ApiField.Command, ApiFrame.ModeCommand)
                    .Encode(escaped: false)
            );
            ReadUntil(line, time, AnswerTimeout, bytes =>
            {
                reader.Read(bytes, frame =>
                    mode =
                        frame is { Type: ApiType.AtReply, Data: [var value and (1 or 2)] }
                        && frame[ApiField.Command] == ApiFrame.ModeCommand
                            ? (RadioMode)value
                            : mode
                );
                return mode is not null;
            });
        }

        return mode;
    }

    /// <summary>Whether a radio enters command mode, as one in transparent mode does. This takes over two seconds.</summary>
    public static bool EntersCommandMode(ISerialLine line, TimeProvider time)
    {
        ReadUntil(line, time, GuardTime, _ => false);
        line.Write([.. "+++"u8]);
        var received = "";
        if (
            !ReadUntil(line, time, GuardTime + AnswerTimeout, bytes =>
                (received += Encoding.ASCII.GetString(bytes)).Contains("OK\r", StringComparison.Ordinal)
            )
        )
        {
            return false;
        }
        line.Write([.. "ATCN\r"u8]);
        return true;
    }

    private static bool ReadUntil(ISerialLine line, TimeProvider time, TimeSpan limit, Func<byte[], bool> isDone)
    {
        var buffer = new byte[256];
        for (var start = time.GetTimestamp(); time.GetElapsedTime(start) < limit;)
        {
            if (isDone(buffer[..line.Read(buffer)]))
                return true;
        }

        return false;
    }
}

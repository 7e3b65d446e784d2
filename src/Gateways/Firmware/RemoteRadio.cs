using SwarmActors.Core.Labs;
using SwarmActors.Gateways.Radio;

namespace SwarmActors.Gateways.Firmware;

/// <summary>One car's XBee, reached through the host's in API mode. Every method blocks.</summary>
internal sealed class RemoteRadio(ISerialLine line, RadioSpec radio, LabCar car, TimeProvider time)
{
    private const int MaxTries = 12;
    private const int ApplyAtOnce = 0x02;

    // Bytes that fit a packet of any XBee, also with encryption.
    private const int MaxPayload = 64;

    // The AT statuses of an unknown command and of a bad value.
    private static readonly ulong[] Refusals = [2, 3];
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromMilliseconds(250);

    private readonly ApiFrameReader _reader = new(radio.Mode == RadioMode.Api2);
    private readonly byte[] _buffer = new byte[512];
    private readonly List<byte> _received = [];
    private ApiFrame? _reply;
    private ulong _frameId;

    /// <summary>Reads a setting of the host's own XBee.</summary>
    public ImmutableArray<byte> AskHost(string setting) =>
        Command(new ApiFrame(ApiType.AtCommand), setting)?.Data
        ?? throw new DeviceException(
            $"no XBee on {radio.Place} tells its address. Check radio.port, radio.mode and radio.baud. A virtual lab cannot be flashed."
        );

    /// <summary>Changes a setting of the car's XBee, until that loses power.</summary>
    public void Set(string setting, params ImmutableArray<byte> value) =>
        _ = Command(Addressed(ApiType.RemoteAtCommand).With(ApiField.Options, ApplyAtOnce) with { Data = value }, setting)
            ?? throw new DeviceException($"the radio of {car.Name} does not answer. Check that the car is switched on and near.");

    /// <summary>Sends bytes to the car's serial port, and returns those that come back; null if too few do.</summary>
    public byte[]? Exchange(byte[] request, int replyLength)
    {
        _received.Clear();
        var type =
            radio.Firmware != RadioFirmware.Ieee802154 ? ApiType.MeshSend
            : car.Serial is null ? ApiType.Send16
            : ApiType.Send64;

        // No later part is sent after one that may be lost, since the bootloader would take its data for commands.
        var isSent = request.Chunk(MaxPayload).All(part => Ask(Addressed(type) with { Data = [.. part] })?[ApiField.Status] == 0);
        return isSent && ReadUntil(() => _received.Count >= replyLength, ReplyTimeout) ? [.. _received] : null;
    }

    public void Wait(TimeSpan span) => ReadUntil(() => false, span);

    private ApiFrame Addressed(ApiType type) =>
        new ApiFrame(type)
            .With(ApiField.Address64, car.Serial ?? 0)
            .With(ApiField.Address16, car.Serial is null ? (ulong)car.Address : ApiFrame.Unknown16);

    private ApiFrame? Command(ApiFrame frame, string setting)
    {
        var replies = Enumerable
            .Range(0, MaxTries)
            .Select(_ => Ask(frame.With(ApiField.Command, (ulong)(setting[0] << 8 | setting[1]))));
        var reply = replies.FirstOrDefault(each =>
            each?[ApiField.Status] is { } status && (status == 0 || Refusals.Contains(status))
        );
        return reply is null || reply[ApiField.Status] == 0
            ? reply
            : throw new DeviceException($"a radio refuses the setting {setting}, which the update of {car.Name} needs.");
    }

    private ApiFrame? Ask(ApiFrame frame)
    {
        // Id 0 would ask for no reply.
        _frameId = _frameId % byte.MaxValue + 1;
        _reply = null;
        line.Write(frame.With(ApiField.FrameId, _frameId).Encode(radio.Mode == RadioMode.Api2));
        ReadUntil(() => _reply is not null, ReplyTimeout);
        return _reply;
    }

    private bool ReadUntil(Func<bool> isDone, TimeSpan timeout)
    {
        for (var start = time.GetTimestamp(); !isDone() && time.GetElapsedTime(start) < timeout;)
        {
            _reader.Read(_buffer.AsSpan(0, line.Read(_buffer)), frame =>
            {
                if (frame.IsReceived)
                    _received.AddRange(frame.Data);
                else if (frame[ApiField.FrameId] == _frameId)
                    _reply = frame;
            });
        }

        return isDone();
    }
}

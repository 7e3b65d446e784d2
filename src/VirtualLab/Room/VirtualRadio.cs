using SwarmActors.Core.Labs;
using SwarmActors.Gateways.Radio;

namespace SwarmActors.VirtualLab.Room;

/// <summary>
/// The host's XBee, the air, and the cars' XBees. Bytes cross each serial line at its baud rate, and packets take turns on
/// one channel. Times are seconds.
/// </summary>
public sealed class VirtualRadio(RadioSpec radio, ImmutableArray<VirtualCar> cars, VirtualLabConditions conditions, Random random)
{
    // Seconds on the air for a packet and for each byte of it, and for each of up to seven waits for a clear channel.
    private const double AirtimePerPacket = 0.544e-3;
    private const double AirtimePerByte = 32e-6;
    private const double BackoffSlot = 0.32e-3;

    private const double GuardTime = 1;

    private readonly PriorityQueue<Action<double>, (double Time, long Order)> _events = new();
    private readonly ApiFrameReader _apiReader = new(radio.Mode == RadioMode.Api2);
    private readonly CarFrameReader _carFrameReader = new();
    private readonly List<byte> _toHost = [];
    private double _fromHostFreeAt;
    private double _toHostFreeAt;
    private double _airFreeAt;
    private long _eventCount;

    /// <summary>When the host last wrote anything.</summary>
    public double WrittenAt { get; private set; }

    public void Write(ReadOnlySpan<byte> bytes, double now)
    {
        if (radio.Mode == RadioMode.Transparent && bytes.SequenceEqual("+++"u8))
            Schedule(now + GuardTime, at => SendToHost([.. "OK\r"u8], at));

        WrittenAt = bytes.IsEmpty ? WrittenAt : now;
        for (var i = 0; i < bytes.Length; i++)
        {
            var next = bytes.Slice(i, 1);
            _fromHostFreeAt = Math.Max(now, _fromHostFreeAt) + radio.SecondsPerByte;
            if (radio.Mode == RadioMode.Transparent)
                _carFrameReader.Read(next, frame => Schedule(_fromHostFreeAt, at => ForwardAlongChain(frame, hop: 0, at)));
            else
                _apiReader.Read(next, frame => Schedule(_fromHostFreeAt, at => HandleApiFrame(frame, at)));
        }
    }

    /// <summary>The bytes that have reached the host.</summary>
    public byte[] Read()
    {
        byte[] bytes = [.. _toHost];
        _toHost.Clear();
        return bytes;
    }

    public void Advance(double now)
    {
        while (_events.TryPeek(out _, out var due) && due.Time <= now)
            _events.Dequeue()(due.Time);
    }

    /// <summary>Puts a car's real firmware behind its XBee, which must be in API mode.</summary>
    /// <param name="clock">Gives the present.</param>
    internal void Connect(VirtualCar car, ICarChip chip, Func<double> clock)
    {
        var reader = new ApiFrameReader(radio.Mode == RadioMode.Api2);
        car.Chip = chip;
        chip.Wrote += bytes => reader.Read(bytes, frame =>
            {
                var wire = (frame with { Type = frame.Type | ApiType.Received64 }).Encode(radio.Mode == RadioMode.Api2);
                var arrivesAt = TransmitOverAir(frame.Data.Length, clock());
                if (IsReceived())
                    Schedule(arrivesAt, at => SendToHost(wire, at));
            });
    }

    private void Schedule(double time, Action<double> action) => _events.Enqueue(action, (time, _eventCount++));

    private void SendToHost(byte[] bytes, double now) =>
        Schedule(_toHostFreeAt = Math.Max(now, _toHostFreeAt) + bytes.Length * radio.SecondsPerByte, _ =>
            _toHost.AddRange(bytes)
        );

    /// <summary>Occupies the channel with a packet, and returns when the packet arrives.</summary>
    private double TransmitOverAir(int bytes, double now) =>
        (_airFreeAt = Math.Max(now + random.Next(8) * BackoffSlot, _airFreeAt) + AirtimePerPacket + bytes * AirtimePerByte)
        + conditions.Delay;

    private bool IsReceived() => random.NextDouble() >= conditions.Loss;

    /// <summary>Sends a frame on along the chain, whose last hop leads back to the host.</summary>
    private void ForwardAlongChain(CarFrame frame, int hop, double now)
    {
        const int Packetisation = 3;
        var arrivesAt = TransmitOverAir(CarFrame.Length, now + Packetisation * radio.SecondsPerByte);
        var serial = CarFrame.Length * radio.SecondsPerByte;
        if (!IsReceived())
            return;
        if (hop == cars.Length)
        {
            Schedule(arrivesAt, at => SendToHost(frame.Encode(), at));
            return;
        }

        Schedule(arrivesAt + serial, at =>
        {
            var replies = cars[hop].Exchange(frame, at);
            foreach (var onwards in frame.Address == cars[hop].Spec.Address ? replies : [frame])
                Schedule(at + serial, sent => ForwardAlongChain(onwards, hop + 1, sent));
        });
    }

    private void HandleApiFrame(ApiFrame frame, double now)
    {
        var escaped = radio.Mode == RadioMode.Api2;
        if (frame.Type == ApiType.AtCommand && frame[ApiField.Command] == ApiFrame.ModeCommand)
            SendToHost((frame with { Type = ApiType.AtReply, Data = [(byte)radio.Mode] }).Encode(escaped), now);
        if (frame.Type is not (ApiType.Send16 or ApiType.Send64 or ApiType.MeshSend))
            return;

        var received = frame with { Type = frame.Type | ApiType.Received64 };
        var to = frame[frame.Type == ApiType.Send16 ? ApiField.Address16 : ApiField.Address64];
        var heardAt = TransmitOverAir(frame.Data.Length, now);
        var arrival = heardAt + received.Encode(escaped).Length * radio.SecondsPerByte;
        foreach (
            var car in cars.Where(car =>
                (to == ApiFrame.Broadcast || to == (frame.Type == ApiType.Send16 ? (ulong)car.Spec.Address : car.Spec.Serial))
                && IsReceived()
            )
        )
        {
            if (car.Chip is { } chip)
            {
                Schedule(heardAt, _ => chip.Receive(received.Encode(escaped)));
            }
            else
            {
                Schedule(arrival, at =>
                    new CarFrameReader().Read(frame.Data.AsSpan(), command =>
                        car.Exchange(command, at).ForEach(reply => Answer(reply, at))
                    )
                );
            }
        }

        void Answer(CarFrame answer, double at)
        {
            if (!IsReceived())
                return;
            var data = answer.Encode();
            var wire = (received with { Data = [.. data] }).Encode(escaped);
            Schedule(at + wire.Length * radio.SecondsPerByte, sent =>
                Schedule(TransmitOverAir(data.Length, sent), arrivesAt => SendToHost(wire, arrivesAt))
            );
        }
    }
}

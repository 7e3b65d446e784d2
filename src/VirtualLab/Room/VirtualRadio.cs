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
    private const double PerPacket = 0.544e-3;
    private const double PerByte = 32e-6;
    private const double BackoffSlot = 0.32e-3;

    private const double GuardTime = 1;

    private readonly PriorityQueue<Action<double>, (double Time, long Order)> _agenda = new();
    private readonly ApiFrameReader _api = new(radio.Mode == RadioMode.Api2);
    private readonly CarFrameReader _frames = new();
    private readonly List<byte> _toHost = [];
    private double _inFreeAt;
    private double _outFreeAt;
    private double _airFreeAt;
    private long _planned;

    /// <summary>When the host last wrote anything.</summary>
    public double WrittenAt { get; private set; }

    public void Write(ReadOnlySpan<byte> bytes, double now)
    {
        if (radio.Mode == RadioMode.Transparent && bytes.SequenceEqual("+++"u8))
            Plan(now + GuardTime, at => Say([.. "OK\r"u8], at));

        WrittenAt = bytes.IsEmpty ? WrittenAt : now;
        for (var i = 0; i < bytes.Length; i++)
        {
            _inFreeAt = Math.Max(now, _inFreeAt) + radio.SecondsPerByte;
            if (radio.Mode == RadioMode.Transparent)
                _frames.Read(bytes.Slice(i, 1), frame => Plan(_inFreeAt, at => Pass(frame, hop: 0, at)));
            else
                _api.Read(bytes.Slice(i, 1), frame => Plan(_inFreeAt, at => Obey(frame, at)));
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
        while (_agenda.TryPeek(out _, out var due) && due.Time <= now)
            _agenda.Dequeue()(due.Time);
    }

    private void Plan(double time, Action<double> act) => _agenda.Enqueue(act, (time, _planned++));

    private void Say(byte[] bytes, double now) =>
        Plan(_outFreeAt = Math.Max(now, _outFreeAt) + bytes.Length * radio.SecondsPerByte, _ => _toHost.AddRange(bytes));

    /// <summary>Gives when a packet has crossed the air.</summary>
    private double Fly(int bytes, double now) =>
        (_airFreeAt = Math.Max(now + random.Next(8) * BackoffSlot, _airFreeAt) + PerPacket + bytes * PerByte) + conditions.Delay;

    private bool IsHeard() => random.NextDouble() >= conditions.Loss;

    /// <summary>Sends a frame on along the chain, whose last hop leads back to the host.</summary>
    private void Pass(CarFrame frame, int hop, double now)
    {
        const int Packetisation = 3;
        var landed = Fly(CarFrame.Length, now + Packetisation * radio.SecondsPerByte);
        var serial = CarFrame.Length * radio.SecondsPerByte;
        if (!IsHeard())
            return;
        if (hop == cars.Length)
        {
            Plan(landed, at => Say(frame.Encode(), at));
            return;
        }

        Plan(landed + serial, at =>
        {
            var answer = cars[hop].Receive(frame, at);
            if ((frame.Address == cars[hop].Spec.Address ? answer : frame) is { } onwards)
                Plan(at + serial, sent => Pass(onwards, hop + 1, sent));
        });
    }

    private void Obey(ApiFrame frame, double now)
    {
        var escaped = radio.Mode == RadioMode.Api2;
        if (frame.Type == ApiType.AtCommand && frame[ApiField.Command] == ApiFrame.ModeCommand)
            Say((frame with { Type = ApiType.AtReply, Data = [(byte)radio.Mode] }).Encode(escaped), now);
        if (frame.Type is not (ApiType.Send16 or ApiType.Send64 or ApiType.MeshSend))
            return;

        var received = frame with { Type = frame.Type | ApiType.Received64 };
        var to = frame[frame.Type == ApiType.Send16 ? ApiField.Address16 : ApiField.Address64];
        var arrival = Fly(frame.Data.Length, now) + received.Encode(escaped).Length * radio.SecondsPerByte;
        foreach (
            var car in cars.Where(car =>
                (to == ApiFrame.Broadcast || to == (frame.Type == ApiType.Send16 ? (ulong)car.Spec.Address : car.Spec.Serial))
                && IsHeard()
            )
        )
        {
            Plan(arrival, at => new CarFrameReader().Read(frame.Data.AsSpan(), command => Answer(car.Receive(command, at), at)));
        }

        void Answer(CarFrame? answer, double at)
        {
            if (answer?.Encode() is not { } data || !IsHeard())
                return;
            var wire = (received with { Data = [.. data] }).Encode(escaped);
            Plan(at + wire.Length * radio.SecondsPerByte, sent => Plan(Fly(data.Length, sent), landed => Say(wire, landed)));
        }
    }
}

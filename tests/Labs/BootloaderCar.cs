using System.Diagnostics;
using Microsoft.Extensions.Time.Testing;
using SwarmActors.Core.Labs;
using SwarmActors.Gateways.Radio;

namespace SwarmActors.Tests.Labs;

/// <summary>
/// The host's XBee, a lossy air, a car's XBee, and its chip with Debian's Optiboot in simavr. Time is virtual, and passes while the host reads.
/// Nothing is sent twice, though real radios try four times.
/// </summary>
internal sealed class BootloaderCar : ISerialLine
{
    public const string Optiboot = "/usr/share/arduino/hardware/arduino/avr/bootloaders/optiboot/optiboot_atmega328.hex";

    private const int StepMilliseconds = 5;
    private const string HostSerial = "0013A200" + "4000007E";

    private readonly Process _chip;
    private readonly Random _random = new(1);
    private readonly ApiFrameReader _fromHost = new(escaped: true);
    private readonly ApiFrameReader _fromChip = new(escaped: true);
    private readonly Queue<byte> _toHost = [];
    private readonly List<byte> _unsent = [];
    private Dictionary<string, string> _settings = StoredSettings;

    public BootloaderCar(string simulator, string firmware)
    {
        _chip = Tool.Start([simulator, Optiboot, firmware]);
        Run(20);
    }

    public FakeTimeProvider Time { get; } = new();

    /// <summary>The share of packets that are lost, each way, acknowledgements included.</summary>
    public double Loss { get; set; }

    /// <summary>Is asked before each packet from the host. Once it is true, the host's line is gone.</summary>
    public Func<ApiFrame, bool> CutsAt { get; set; } = _ => false;

    public int GreatestDuty { get; set; }

    private static Dictionary<string, string> StoredSettings =>
        new()
        {
            ["AP"] = "02",
            ["BD"] = "06",
            ["D3"] = "00",
            ["DH"] = "",
            ["DL"] = "",
        };

    private bool IsHeard => _random.NextDouble() >= Loss;

    private bool IsTransparent =>
        (_settings["AP"], _settings["BD"], _settings["DH"] + _settings["DL"]) == ("00", "07", HostSerial);

    private bool IsInApiMode => (_settings["AP"], _settings["BD"]) == ("02", "06");

    public byte[] Flash()
    {
        _chip.StandardInput.WriteLine("flash");
        return Convert.FromHexString(_chip.StandardOutput.ReadLine()!);
    }

    public void SwitchOffAndOn()
    {
        _chip.StandardInput.WriteLine("power");
        _settings = StoredSettings;
        Run(20);
    }

    /// <summary>Whether its motors run when it is told to drive.</summary>
    public bool Drives(int sequence = 1)
    {
        Deliver([.. new CarFrame(1, FrameKind.Twist, sequence, A: 500).Encode()]);
        GreatestDuty = 0;
        Run(150);
        return GreatestDuty > 0;
    }

    public int Read(byte[] buffer)
    {
        // As behind a USB adapter, which hands over all that has come in 16 ms.
        if (_toHost.Count == 0)
            Run(IsInApiMode ? 16 : StepMilliseconds);

        var count = Math.Min(buffer.Length, _toHost.Count);
        for (var index = 0; index < count; index++)
            buffer[index] = _toHost.Dequeue();
        return count;
    }

    public void Write(byte[] bytes) => _fromHost.Read(bytes, Transmit);

    public void Run(int milliseconds)
    {
        _chip.StandardInput.WriteLine($"run {milliseconds}");
        var reply = _chip.StandardOutput.ReadLine()!.Split(' ');
        Time.Advance(TimeSpan.FromMilliseconds(milliseconds));
        GreatestDuty = Math.Max(GreatestDuty, int.Parse(reply[0]));
        var bytes = Convert.FromHexString(reply[1]);
        if (IsInApiMode)
            _fromChip.Read(bytes, packet => Receive(packet.Data));
        else if (IsTransparent)
            _unsent.AddRange(bytes);

        // A transparent radio sends when a packet is full, or the line has fallen silent.
        while (_unsent.Count >= 100 || (_unsent is not [] && bytes is []))
        {
            Receive([.. _unsent.Take(100)]);
            _unsent.RemoveRange(0, Math.Min(100, _unsent.Count));
        }
    }

    public void Dispose()
    {
        _chip.Kill();
        _chip.Dispose();
    }

    private void Transmit(ApiFrame frame)
    {
        if (CutsAt(frame))
            throw new IOException("the cable is pulled");

        var setting = $"{(char)(frame[ApiField.Command] >> 8)}{(char)(byte)frame[ApiField.Command]}";
        if (frame.Type == ApiType.AtCommand)
        {
            Reply(
                frame with
                {
                    Type = ApiType.AtReply,
                    Data = [.. Convert.FromHexString(setting == "SH" ? HostSerial[..8] : HostSerial[8..])],
                }
            );
            return;
        }

        var arrives = frame[ApiField.Address16] == 1 && IsHeard;
        if (arrives && frame.Type == ApiType.RemoteAtCommand)
            Apply(setting, Convert.ToHexString(frame.Data.AsSpan()));
        else if (arrives)
            Deliver(frame.Data);

        var (type, failure) = frame.Type == ApiType.RemoteAtCommand ? (ApiType.RemoteAtReply, 4UL) : (ApiType.SendStatus, 1UL);
        Reply((frame with { Type = type, Data = [] }).With(ApiField.Status, arrives && IsHeard ? 0 : failure));
    }

    private void Apply(string setting, string value)
    {
        if ((setting, _settings[setting], value) == ("D3", "04", "05"))
            _chip.StandardInput.WriteLine("reset");
        _settings[setting] = value;
    }

    private void Deliver(ImmutableArray<byte> data)
    {
        if (IsInApiMode || IsTransparent)
        {
            _chip.StandardInput.WriteLine(
                $"send {Convert.ToHexString(IsInApiMode ? (new ApiFrame(ApiType.Received16) { Data = data }).Encode(escaped: true) : [.. data])}"
            );
        }
    }

    private void Receive(ImmutableArray<byte> data)
    {
        if (IsHeard)
            Reply(new ApiFrame(ApiType.Received16) { Data = data });
    }

    private void Reply(ApiFrame frame) => Array.ForEach(frame.Encode(escaped: true), _toHost.Enqueue);
}

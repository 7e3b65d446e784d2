namespace SwarmActors.Gateways.Firmware;

/// <summary>
/// Reads and writes a car's flash through Optiboot, in its STK500 protocol. That has no checks of its own, so after any doubt the
/// chip is reset and the step is done again.
/// </summary>
internal sealed class Bootloader(RemoteRadio radio, string car, CancellationToken stop)
{
    private const int MaxTries = 25;
    private const byte EndOfCommand = 0x20;
    private const byte InSync = 0x14;
    private const byte Ok = 0x10;

    // The XBee's pin DIO3 pulls the chip's reset low with the first of these values, and lets go with the second.
    private const byte PinLow = 4;
    private const byte PinHigh = 5;

    private static readonly byte[] Atmega328P = [0x1E, 0x95, 0x0F];

    // Optiboot blinks for 0.4 s before it listens, and then waits for a second.
    private static readonly TimeSpan StartUpTime = TimeSpan.FromMilliseconds(450);

    private bool _isListening;

    /// <summary>Without a command within a second, Optiboot then starts the firmware.</summary>
    public void Reset()
    {
        _isListening = false;
        radio.Set("D3", PinLow);
        radio.Set("D3", PinHigh);
    }

    public byte[] Read(int page) =>
        Retry(() => Seek(page) ? Ask([(byte)'t', 0, FirmwareImage.PageSize, (byte)'F'], FirmwareImage.PageSize) : null);

    /// <summary>Returns once the page has been read back.</summary>
    public void Write(int page, byte[] bytes)
    {
        for (var tries = 0; tries < MaxTries; tries++)
        {
            Retry(() => Seek(page) ? Ask([(byte)'d', 0, FirmwareImage.PageSize, (byte)'F', .. bytes], replyLength: 0) : null);
            if (Read(page).SequenceEqual(bytes))
                return;
        }

        throw new DeviceException(
            $"page {page} of the flash of {car} does not keep what is written. Check the chip's lock bits."
        );
    }

    private bool Seek(int page) =>
        page * FirmwareImage.PageSize / 2 is var word
        && Ask([(byte)'U', (byte)word, (byte)(word >> 8)], replyLength: 0) is not null;

    private byte[]? Ask(byte[] command, int replyLength) =>
        radio.Exchange([.. command, EndOfCommand], replyLength + 2) is [InSync, .. var reply, Ok] && reply.Length == replyLength
            ? reply
            : null;

    private byte[] Retry(Func<byte[]?> step)
    {
        for (var tries = 0; tries < MaxTries; tries++)
        {
            stop.ThrowIfCancellationRequested();
            if ((_isListening || Start()) && step() is { } reply)
                return reply;
            _isListening = false;
        }

        throw new DeviceException(
            $"the bootloader of {car} does not answer. Check that it is Optiboot, its baud rate, and the wire from the XBee's DIO3 to the chip's reset."
        );
    }

    private bool Start()
    {
        Reset();
        radio.Wait(StartUpTime);
        var signature = Ask([(byte)'u'], Atmega328P.Length);
        return signature?.SequenceEqual(Atmega328P) == false
            ? throw new DeviceException($"the chip of {car} is no ATmega328P: its signature is {Convert.ToHexString(signature)}.")
            : _isListening = signature is not null;
    }
}

using SwarmActors.Core.Labs;
using SwarmActors.Gateways.Radio;

namespace SwarmActors.Gateways.Firmware;

/// <summary>
/// Updates one car over the radio. The first page, where the chip starts, is made an endless loop first and is written last. So a car
/// that is cut off at any point has its old firmware, its new one, or none that runs.
/// </summary>
public sealed class FirmwareUpdate(ISerialLine line, RadioSpec spec, LabCar car, TimeProvider time)
{
    /// <summary>The rates of an XBee, in the order of its setting BD.</summary>
    public static readonly ImmutableArray<int> BaudRates = [1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200];

    private const int MaxPolls = 8;

    // Every word is a jump to itself.
    private static readonly byte[] EndlessLoop =
    [
        .. Enumerable.Range(0, FirmwareImage.PageSize).Select(index => (byte)(index % 2 == 0 ? 0xFF : 0xCF)),
    ];

    // Optiboot's, after a reset.
    private static readonly TimeSpan BootTime = TimeSpan.FromSeconds(1.6);

    private readonly RemoteRadio _radio = new(line, spec, car, time);

    /// <summary>Is told the step, such as "writing", and how many of its pages are done.</summary>
    public Action<string, int, int> OnProgress { get; init; } = (_, _, _) => { };

    /// <summary>Blocks until the car answers with its new firmware. Returns how many pages had to be written.</summary>
    /// <param name="bootloaderBaud">One of <see cref="BaudRates"/>.</param>
    /// <exception cref="DeviceException">The car is in use, or cannot be reached.</exception>
    public int Run(FirmwareImage image, int bootloaderBaud, CancellationToken stop)
    {
        var host = (High: _radio.AskHost("SH"), Low: _radio.AskHost("SL"));
        if (Poll()?.IsInUse == true)
        {
            throw new DeviceException(
                $"{car.Name} is armed: a controller has driven it in the last five seconds. End that run first."
            );
        }

        // Optiboot knows nothing of API frames, so for the update the car's radio passes bare bytes to and from the host's.
        _radio.Set("DH", host.High);
        _radio.Set("DL", host.Low);
        var bootloader = new Bootloader(_radio, car.Name, stop);
        int written;
        try
        {
            UseMode(RadioMode.Transparent, bootloaderBaud);
            written = WriteChanges(bootloader, image);
        }
        catch (DeviceException error)
        {
            TryRestore(bootloader);
            throw new DeviceException($"{error.Message} The car may stand still until it is flashed again.");
        }
        catch (OperationCanceledException)
        {
            TryRestore(bootloader);
            throw;
        }

        Restore(bootloader);
        _radio.Wait(BootTime);
        return Poll()?.Version == image.Version
            ? written
            : throw new DeviceException(
                $"{car.Name} has its new firmware, but does not answer. Switch it off and on, and run `swarm doctor`."
            );
    }

    private int WriteChanges(Bootloader bootloader, FirmwareImage image)
    {
        var stale = Differing("comparing", firstPage: 0);
        if (stale is [])
            return 0;

        bootloader.Write(0, EndlessLoop);
        stale.Remove(0);
        foreach (var (index, page) in stale.Index())
        {
            OnProgress("writing", index, stale.Count);
            bootloader.Write(page, image.Page(page));
        }

        // A command that was cut in two may have written elsewhere.
        foreach (var page in Differing("reading back", firstPage: 1))
            bootloader.Write(page, image.Page(page));
        bootloader.Write(0, image.Page(0));
        return stale.Count + 1;

        List<int> Differing(string step, int firstPage) =>
            [
                .. Enumerable
                    .Range(firstPage, image.Pages - firstPage)
                    .Where(page =>
                    {
                        OnProgress(step, page, image.Pages);
                        return !bootloader.Read(page).SequenceEqual(image.Page(page));
                    }),
            ];
    }

    private void UseMode(RadioMode mode, int baud)
    {
        _radio.Set("AP", (byte)mode);
        _radio.Set("BD", (byte)BaudRates.IndexOf(baud));
    }

    private void Restore(Bootloader bootloader)
    {
        UseMode(spec.Mode, spec.Baud);
        bootloader.Reset();
    }

    private void TryRestore(Bootloader bootloader)
    {
        try
        {
            Restore(bootloader);
        }
        catch (IOException)
        {
            // The first failure is the one to report. The radio has its own settings again after it has been switched off.
        }
    }

    // The question is a stop, which a car obeys whatever its sequence number.
    private CarAnswer? Poll()
    {
        var question = new CarFrame(car.Address, FrameKind.Stop) { WantsAnswer = true }.Encode();
        CarAnswer? answer = null;
        for (var polls = 0; polls < MaxPolls && answer is null; polls++)
        {
            // Other frames may come with the answer.
            new CarFrameReader().Read(_radio.Exchange(question, CarFrame.Length), frame =>
                answer = frame.Kind == FrameKind.Answer && frame.Address == car.Address ? CarAnswer.In(frame) : answer
            );
        }

        return answer;
    }
}

using SwarmActors.Core.Labs;
using SwarmActors.Gateways;
using SwarmActors.Gateways.Firmware;
using SwarmActors.Gateways.Radio;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Trials.Operators;

namespace SwarmActors.Trials.Labs;

/// <summary>What became of one car's update.</summary>
/// <param name="Failure">Null if the car answers with the new firmware.</param>
public sealed record FlashResult(string Car, int Version, int PagesWritten, string? Failure);

/// <summary>Updates the firmware of a lab's cars over the radio.</summary>
public static class LabFirmware
{
    private const int PagesPerMessage = 8;

    private static readonly TimeSpan ReadTimeout = TimeSpan.FromMilliseconds(10);

    /// <summary>Checks every image first, and then blocks until each car has been tried.</summary>
    /// <param name="name">Null for every car on the radio.</param>
    /// <param name="images">One car's file, or a folder with NAME.hex for each.</param>
    /// <exception cref="BadInputException">The lab, a name or an image does not fit.</exception>
    public static List<FlashResult> Flash(
        LabFile file,
        string? name,
        string images,
        int bootloaderBaud,
        IOperatorUi ui,
        CancellationToken stop
    )
    {
        if (
            file.Lab is not { Radio: { Mode: not RadioMode.Transparent } radio, RadioCars: [_, ..] all }
            || !FirmwareUpdate.BaudRates.Contains(radio.Baud)
        )
        {
            throw new BadInputException(
                file.Path,
                "an update by radio needs cars on an XBee in API mode, at one of its usual baud rates. Flash these by cable."
            );
        }

        var cars = all.RemoveAll(car => name is not null && car.Name != name);
        if (cars is [])
        {
            throw new BadInputException(
                $"--car {name}",
                $"the lab has no such car on the radio. {SpellingSuggester.Suggest(name!, all.Select(car => car.Name))}"
            );
        }

        var updates = cars.Select(car =>
                (
                    Car: car,
                    Image: ReadImage(Directory.Exists(images) ? Path.Combine(images, $"{car.Name}.hex") : images, car, radio)
                )
            )
            .ToList();

        // A run on this computer holds the radio for itself, so this fails while one may have armed the cars.
        using var line = SerialLines.Open(radio, ReadTimeout, stop);
        return updates.ConvertAll(each =>
        {
            var update = new FirmwareUpdate(line, radio, each.Car, TimeProvider.System)
            {
                OnProgress = (step, done, pages) =>
                {
                    if (done % PagesPerMessage == 0)
                        ui.ShowMessage($"{each.Car.Name}: {step}, {done} of {pages} pages");
                },
            };
            try
            {
                return new FlashResult(
                    each.Car.Name,
                    each.Image.Version,
                    update.Run(each.Image, bootloaderBaud, stop),
                    Failure: null
                );
            }
            catch (DeviceException error)
            {
                return new FlashResult(each.Car.Name, each.Image.Version, PagesWritten: 0, error.Message);
            }
        });
    }

    private static FirmwareImage ReadImage(string path, LabCar car, RadioSpec radio)
    {
        var remedy =
            $"Build it with make -C firmware DEFINES='-DADDRESS={car.Address} -DRADIO_MODE={(int)radio.Mode} -DBAUD={radio.Baud}' and the car's other settings.";
        if (!File.Exists(path))
            throw new BadInputException(path, $"{car.Name} has no image here. {remedy}");

        var problems = new Problems();
        var text = TextFile.Read(path, new SourceLocation(path), problems) ?? throw new BadInputException(problems.InOrder());
        try
        {
            var image = FirmwareImage.Parse(text);
            return image.MismatchWith(car, radio) is { } mismatch ? throw new InvalidDataException(mismatch) : image;
        }
        catch (InvalidDataException error)
        {
            throw new BadInputException(path, $"{error.Message}. {remedy}");
        }
    }
}

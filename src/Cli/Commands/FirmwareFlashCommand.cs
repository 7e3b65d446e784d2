using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using SwarmActors.Cli.Labs;
using SwarmActors.Cli.Output;
using SwarmActors.Gateways.Firmware;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials.Labs;

namespace SwarmActors.Cli.Commands;

internal sealed class FirmwareFlashCommand : Subcommand
{
    private const string OptibootBaud = "115200";

    private readonly Argument<string> _lab = LabArguments.Argument();
    private readonly Option<string> _car = new("--car") { Description = "Update only this car.", HelpName = "NAME" };
    private readonly Option<string> _image = new("--image")
    {
        Description = "One car's .hex file, or a folder with NAME.hex for each. Default: the lab file's folder",
        HelpName = "FILE|DIR",
    };
    private readonly Option<string> _baud = Choice(
        "--bootloader-baud",
        $"The rate that Optiboot was built for. Default: {OptibootBaud}",
        [.. FirmwareUpdate.BaudRates.Where(rate => rate >= 19_200).Select(rate => $"{rate}")]
    );

    public FirmwareFlashCommand(Terminal terminal)
        : base("flash", "Update the cars' firmware over the radio.", terminal) => Takes(_lab, _car, _image, _baud, Json);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var lab = LabLoader.Open(args.GetRequiredValue(_lab), Terminal);
        var images = args.GetValue(_image) ?? Path.GetDirectoryName(Path.GetFullPath(lab.Path))!;
        var baud = int.Parse(args.GetValue(_baud) ?? OptibootBaud, CultureInfo.InvariantCulture);
        var results = await Task.Run(() => LabFirmware.Flash(lab, args.GetValue(_car), images, baud, Terminal, stop), stop);
        if (args.GetValue(Json))
            Terminal.Print(new JsonObject { ["cars"] = new JsonArray([.. results.Select(JsonOf)]) });
        else
            Terminal.Print(results.Select(result => Problem.WithoutControlCharacters($"{result.Car}: {TextOf(result)}")));
        return results.TrueForAll(result => result.Failure is null) ? ExitStatus.Done : ExitStatus.Failed;
    }

    private static JsonObject JsonOf(FlashResult result) =>
        new()
        {
            ["name"] = result.Car,
            ["version"] = result.Failure is null ? result.Version : null,
            ["pages_written"] = result.Failure is null ? result.PagesWritten : null,
            ["failure"] = result.Failure,
        };

    private static string TextOf(FlashResult result) =>
        result.Failure is { } failure ? $"FAILED: {failure}"
        : result.PagesWritten == 0 ? $"firmware {result.Version}, which it had already."
        : $"firmware {result.Version}, with {result.PagesWritten} pages written and read back.";
}

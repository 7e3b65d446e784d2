using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Plots;

namespace SwarmActors.Cli.Commands;

internal sealed class PlotCommand : ConvertCommand
{
    private static readonly Dictionary<string, ImmutableArray<PlotView>> Views = new()
    {
        ["both"] = [PlotView.Paths, PlotView.SpaceTime],
        ["paths"] = [PlotView.Paths],
        ["space-time"] = [PlotView.SpaceTime],
    };

    private readonly Option<string> _view = new("--view") { Description = "What to draw. Default: both", HelpName = string.Join('|', Views.Keys) };

    public PlotCommand(Terminal terminal)
        : base("plot", "Draw a run: its paths from above, and a space-time view with time upwards.", "FILE.png|svg", terminal) =>
        Takes(_view);

    protected override Conversion Choose(ParseResult args, string path)
    {
        var view = args.GetValue(_view) ?? "both";
        if (!Views.TryGetValue(view, out var views))
            throw new BadInputException($"--view {view}", $"there is no such view. {Spelling.Suggest(view, Views.Keys)}");

        Action<RunPicture, Stream> write = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".png" => (picture, output) => picture.WritePng(output),
            ".svg" => (picture, output) => picture.WriteSvg(output),
            _ => throw new BadInputException(path, "the file's ending names no kind of picture. End it in .png or .svg."),
        };
        return (run, frames, output) => write(new RunPicture(new Tracks(run.Scenario, run.Summary.Tally.Ticks, frames), views), output);
    }
}

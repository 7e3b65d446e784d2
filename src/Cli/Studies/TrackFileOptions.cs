using System.CommandLine;
using SwarmActors.Cli.Commands;
using SwarmActors.Cli.Output;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Tracks;
using SwarmActors.Studies.Scoring;

namespace SwarmActors.Cli.Studies;

/// <summary>The parts of a command line that say how to read recorded tracks.</summary>
internal sealed class TrackFileOptions
{
    private readonly Option<double?> _fps = Subcommand.Number(
        "--fps",
        "N",
        "Frames per second, unless the file gives them.",
        0.01,
        10_000
    );

    private readonly Option<string> _unit = Subcommand.Choice(
        "--unit",
        "The unit of x and y, unless the file gives it. Default: m",
        LengthUnits.Units
    );

    private readonly Option<string> _columns = new("--columns")
    {
        Description = "The columns in order, such as frame,id,x,y, unless they can be detected from the file.",
        HelpName = "NAMES",
    };

    private readonly Option<string> _window = Subcommand.Choice(
        "--window",
        "Score whole tracks, or leave out the waiting at their ends. Default: moving, if most people wait",
        ["whole", "moving"]
    );

    public Symbol[] Symbols => [_fps, _unit, _columns, _window];

    /// <param name="files">Each may end in <c>@FPS</c>, for a rate of its own.</param>
    /// <returns>The clips in which anyone can be scored, and every file that was read.</returns>
    /// <exception cref="BadInputException">A file cannot be read, or nobody in any clip can be scored.</exception>
    public (List<(string File, List<ScoredPedestrian> Walkers)> Clips, List<string> Files) Read(
        ParseResult args,
        string[] files,
        Terminal terminal
    )
    {
        var problems = new Problems();
        var trims = args.GetValue(_window) is { } window ? window == "moving" : (bool?)null;
        var format = new TrackFormat(args.GetValue(_fps), args.GetValue(_unit), args.GetValue(_columns), (key, value) =>
            $"--{key} {value}"
        );
        var clips = files
            .Select(SplitFrameRate)
            .GroupBy(file => file.Fps, file => file.Path)
            .SelectMany(same => TrackRecording.ReadAll(same, format with { Fps = same.Key ?? format.Fps }, problems))
            .ToList();
        var scored = clips
            .Select(clip => (clip.File, Walkers: ScoredPedestrian.AllIn(clip, trims).ToList()))
            .Where(clip => clip.Walkers.Count > 0)
            .ToList();
        if (problems.Errors == 0 && scored is [])
        {
            problems.Error(
                new SourceLocation(files[0]),
                "nobody walks for 2 s and 1 m, so nobody can be scored. Check the rate and the unit."
            );
        }

        if (problems.Errors > 0)
            throw new BadInputException(problems.InOrder());

        terminal.Report(problems.InOrder());
        if (trims is null && clips.Count(ScoredPedestrian.MostPeopleWait) is > 0 and var waiting)
        {
            terminal.Error.WriteLine(
                $"In {waiting} of {clips.Count} clips, people wait at the ends of their tracks. That is left out; --window whole keeps it."
            );
        }

        return (scored, problems.Files);
    }

    private static (string Path, double? Fps) SplitFrameRate(string file) =>
        !File.Exists(file)
        && file.LastIndexOf('@') is > 0 and var at
        && NumberParser.Lone(file[(at + 1)..]) is >= 0.01 and <= 10_000 and var fps
            ? (file[..at], fps)
            : (file, null);
}

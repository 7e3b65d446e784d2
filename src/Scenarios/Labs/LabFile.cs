using SwarmActors.Core.Labs;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Labs;

/// <summary>A lab file that has been read.</summary>
/// <param name="Files">The lab file and the files that it names.</param>
public sealed record LabFile(
    string Path,
    string Text,
    LabSpec Lab,
    ImmutableArray<Problem> Warnings,
    ImmutableArray<string> Files
)
{
    /// <summary>Whether it says that there is a wheelchair, or that there is none.</summary>
    internal bool DeclaresWheelchair { get; private init; }

    /// <exception cref="BadInputException">With every problem that was found.</exception>
    public static LabFile Open(string path)
    {
        var problems = new Problems();
        if (
            TextFile.Read(path, new SourceLocation(path), problems) is { } text
            && YamlParser.ParseFile(text, path, problems) is { } root
        )
        {
            var lab = new Setting(root, Path: "", problems).Group(section =>
                LabReader.Read(section, System.IO.Path.GetDirectoryName(path) ?? "")
            );
            if (lab is not null && problems.Errors == 0)
            {
                return new LabFile(path, text, lab, problems.InOrder(), [.. problems.Files])
                {
                    DeclaresWheelchair = (root as MapNode)?["wheelchair"] is not null,
                };
            }
        }

        throw new BadInputException(problems.InOrder());
    }

    /// <summary>The comment in which a run's file keeps it, after the scenario.</summary>
    public string AsComment() => $"\n# --lab {$"{Path}\n{Text.TrimEnd()}".ReplaceLineEndings("\n#   ")}";

    /// <summary>The scenario, adapted to this lab.</summary>
    /// <exception cref="BadInputException">The lab cannot run it.</exception>
    public (LabRun Run, ImmutableArray<Problem> Warnings) Adapt(Scenario scenario)
    {
        var problems = new Problems();
        return LabCompatibilityCheck.Run(scenario, this, problems) is { } run && problems.Errors == 0
            ? (run, problems.InOrder())
            : throw new BadInputException(problems.InOrder());
    }
}

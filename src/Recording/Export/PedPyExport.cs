using SwarmActors.Core.Bodies;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Recording.Export;

/// <summary>
/// Exports the crowd and the wheelchair in the text format of Jülich's pedestrian data archive, which PedPy loads. It streams.
/// </summary>
public static class PedPyExport
{
    public static void Write(Scenario scenario, IEnumerable<Frame> frames, TextWriter output)
    {
        var bodies = scenario.ListBodies().RemoveAll(body => !body.Kind.Walks() && body.Kind != BodyKind.Wheelchair);
        var written = new bool[scenario.Movers];
        output.Write(FormattableString.Invariant($"# framerate: {scenario.Rate.PerSecond} fps\n# id frame x/m y/m z/m\n"));
        foreach (var frame in frames)
        {
            foreach (var body in bodies.Where(body => frame.Shows(scenario, body.Id)))
            {
                var (x, y) = frame.States[body.Id].Position;
                output.Write(FormattableString.Invariant($"{body.Id + 1}\t{frame.Tick}\t{x:0.######}\t{y:0.######}\t0\n"));
                written[body.Id] = true;
            }
        }

        // PedPy searches the comments above the rows for a unit, and would find one in a name such as "robin cm".
        foreach (var body in bodies.Where(body => written[body.Id]))
            output.Write($"# {body.Id + 1} is the {body.Kind.ToString().ToLowerInvariant()} {body.Name}\n");
    }
}

using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Scripts;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Tracks;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Reads a scenario's <c>tracks</c>, and adds the recorded people as scripted bodies.</summary>
internal static class TracksReader
{
    // m/s². Enough for the smoothed tracks of people, and what the guard then has to allow for.
    private const double DefaultMaxAccel = 2;

    public static void Read(YamlSection section, BodyPlacer bodyPlacer, string folder, double duration)
    {
        var errors = bodyPlacer.Problems.Errors;
        var file = section.Required("file", "people.txt");
        var format = new TrackFormat(
            section["fps"]?.Number(InputLimits.Fps),
            section["unit"]?.Choice(LengthUnits.Units),
            ColumnsIn(section["columns"]),
            (key, value) => $"{key}: {(key == "columns" ? $"[{value}]" : value)}"
        );
        var skip = section["from"]?.Number(InputLimits.Time) ?? 0;
        var shift = section["shift"]?.Point() ?? Vec2.Zero;
        var maxAccel = section["max_accel"]?.Number(InputLimits.Acceleration) ?? DefaultMaxAccel;
        if (
            file?.FilePath(folder) is not { } path
            || bodyPlacer.Problems.Errors > errors
            || TrackRecording.Read(path, format, file.At, bodyPlacer.Problems) is not { } clip
        )
        {
            return;
        }

        var from = clip.Walks.Min(walk => walk.Line.Start) + skip;
        var walks = clip.Walks.Where(walk => walk.Line.End > from && walk.Line.Start < from + duration).ToList();
        if (walks.Count > InputLimits.People)
        {
            file.Error(
                $"has {walks.Count:N0} people within the duration, and may have {InputLimits.People:N0}. Shorten the duration, or check the columns."
            );
            return;
        }

        if (walks is [])
        {
            section["from"]
                ?.Error(
                    $"leaves nobody on the floor. The recording lasts {clip.Walks.Max(walk => walk.Line.End) - from + skip:0.#} s."
                );
        }

        if (bodyPlacer.Walls is { } walls && walks.Find(walk => walls.DistanceFrom(Start(walk), atMost: 1) <= 0) is { } outside)
        {
            bodyPlacer.Problems.Warn(
                file.At,
                $"{outside.Id} starts at {Start(outside)}, which is off the floor. Add shift: [x, y], or use arena: none."
            );
        }

        foreach (var walk in walks)
        {
            // The recorded chair is the wheelchair, unless there is one already. A cart does not turn, so a disc covers it.
            var kind =
                walk.Kind == BodyKind.Wheelchair && bodyPlacer.Scripted is [{ Kind: BodyKind.Wheelchair }, ..]
                    ? BodyKind.Obstacle
                    : walk.Kind;
            var name =
                kind == BodyKind.Wheelchair
                    ? BodyReader.ChairName
                    : bodyPlacer.Names.Assign(
                        null,
                        kind == BodyKind.Person ? "person" : "vehicle",
                        int.TryParse(walk.Id, out var number) && number is >= 0 and < 1_000_000_000 ? number : 1
                    );
            var script = new Walk(
                walk.Id,
                walk.Kind,
                [.. walk.Points.Select(point => point with { Position = point.Position * section.Scale })],
                walk.Headings
            ).From(from, maxAccel, shift);
            bodyPlacer.Add(
                new ScriptedBody(name, kind, Shape.Disc(walk.Shape.Extent * section.Scale), script),
                script.IsOnAt(0) ? $"the recorded {name}" : null
            );
        }

        Vec2 Start(Walk walk) => walk.Line.At(from) * section.Scale + shift;
    }

    private static string? ColumnsIn(Setting? columns) =>
        columns?.Node is ListNode ? string.Join(',', columns.Items().Select(item => item.Text())) : columns?.Text();
}

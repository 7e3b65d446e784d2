using SwarmActors.Core.Geometry;
using SwarmActors.Core.Scripts;
using SwarmActors.Scenarios.Drives;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>
/// Reads how the wheelchair, a person, an obstacle or a mark moves: along a <c>path</c>, round an <c>orbit</c>, or by a recorded
/// <c>drive</c>.
/// </summary>
internal static class ScriptReader
{
    // Metres by which a start may differ from the first row of the drive that replaces it.
    private const double StartTolerance = 0.01;

    /// <param name="startKey">What the starting place is called for this kind of body.</param>
    /// <param name="source">The scenario, to whose folder a drive's path is relative.</param>
    public static Script? Read(
        YamlSection section,
        string startKey,
        ScenarioSource source,
        double usualSpeed = ScenarioDefaults.ScriptSpeed,
        double usualAccel = Script.UsualMaxAccel
    )
    {
        var path = section["path"];
        var orbit = section["orbit"];
        var drive = section["drive"];
        var speed = section["speed"];
        var heading = section["heading_deg"]?.Radians();
        var script = new Script(
            Vec2.Zero,
            Heading: 0,
            (speed?.Number(InputLimits.MovingSpeed) ?? usualSpeed) * section.Scale,
            section["max_accel"]?.Number(InputLimits.Acceleration) ?? usualAccel,
            [.. (path?.PointItems() ?? []).Select(item => item.Point()).OfType<Vec2>()],
            Drive: [],
            section["loop"]?.Flag() ?? false,
            orbit?.Point()
        );

        foreach (
            var conflicting in drive is not null ? [path, orbit, speed]
            : orbit is not null ? [path]
            : Array.Empty<Setting?>()
        )
        {
            conflicting?.Error(
                $"does not go with {(drive is null ? "orbit" : "drive")}, which sets the whole motion. Keep one of them."
            );
        }

        if (script.Loop && path is null)
            section["loop"]?.Error("needs a path to go round. Add one, or remove this.");

        script =
            drive is not null ? WithDrive(script, DriveReader.Read(section, drive, source), section[startKey])
            : section.Required(startKey, "[0, 0]")?.Point() is { } start ? script with { Start = start }
            : null;
        if (
            script?.Orbit - script?.Start is { } toCentre
            && script is not null
            && script.Speed * script.Speed > script.MaxAccel * toCentre.Length
        )
        {
            orbit?.Error(
                $"is too tight for {script.Speed} m/s within a max_accel of {script.MaxAccel}. Start further from it, or change one of those."
            );
        }

        return script is null
            ? null
            : script with
            {
                Heading = heading
                    ?? Ride.FirstHeading(script.Start, script.Path.Concat(script.Drive.Select(sample => sample.Position))),
            };
    }

    private static Script? WithDrive(Script script, ImmutableArray<TimedPoint>? drive, Setting? start)
    {
        if (drive is not { } samples)
            return null;

        if ((start?.Point() - samples[0].Position)?.Length > StartTolerance)
            start?.Problems.Warn(start.At, $"{start.Path} is not used: the drive starts at {samples[0].Position}. Remove it.");
        return script with { Start = samples[0].Position, Drive = samples };
    }
}

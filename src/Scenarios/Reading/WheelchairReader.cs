using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Wheelchairs;
using SwarmActors.Scenarios.Drives;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

internal static class WheelchairReader
{
    // Metres by which a start may differ from the first row of the drive that replaces it.
    private const double SameStart = 0.01;

    // Metres between the points of a path that are checked for walls and obstacles, and how many a leg may have.
    private const double PathStep = 0.05;
    private const int MostSteps = 1000;

    /// <param name="folder">What a drive's path is relative to.</param>
    public static WheelchairSpec? Read(Section section, string folder, Stage stage)
    {
        var chair = new WheelchairSpec(
            section["radius"]?.Number(Limits.Radius) ?? 0.45,
            section["max_accel"]?.Number(Limits.Acceleration) ?? 1.5,
            Vec2.Zero,
            Heading: 0,
            Path: [],
            section["speed"]?.Number(Limits.MovingSpeed) ?? 0.5,
            Drive: []);
        var heading = section["heading_deg"]?.Radians();
        var placed = section["drive"] is { } drive ? WithDrive(chair, section, drive, folder, stage) : WithPath(chair, section, stage);
        return placed is null
            ? null
            : placed with { Heading = heading ?? Ride.FirstHeading(placed.Start, placed.Path.Concat(placed.Drive.Select(sample => sample.Position))) };
    }

    private static WheelchairSpec? WithPath(WheelchairSpec chair, Section section, Stage stage)
    {
        var startSetting = section.Required("start", "[0, -2.5]");
        var waypoints = (section["path"]?.PointItems() ?? []).Select(item => (item.At, Point: item.Point())).ToList();
        if (startSetting?.Point() is not { } start)
            return null;

        chair = chair with { Start = start, Path = [.. waypoints.Select(waypoint => waypoint.Point).OfType<Vec2>()] };
        stage.Add(chair, startSetting.At);
        var from = start;
        foreach (var (at, point) in waypoints)
        {
            WarnIfBlocked(Along(from, point ?? from), chair, at, stage);
            from = point ?? from;
        }

        return chair;
    }

    private static WheelchairSpec? WithDrive(WheelchairSpec chair, Section section, Setting drive, string folder, Stage stage)
    {
        foreach (var key in new[] { "path", "speed" })
            section[key]?.Error("does not go with drive, which sets the whole motion. Keep one of them.");

        var start = section["start"];
        if (drive.Text() is not { } file || DriveReader.Read(Path.Combine(folder, file.Replace('\\', '/')), drive.At, drive.Problems) is not { } samples)
            return null;

        chair = chair with { Start = samples[0].Position, Drive = samples };
        if ((start?.Point() - chair.Start)?.Length > SameStart)
            start?.Problems.Warn(start.At, $"{start.Path} is not used: the drive starts at {chair.Start}. Remove it.");
        stage.Add(chair, drive.At);
        WarnIfBlocked(samples.Skip(1).Select(sample => sample.Position), chair, drive.At, stage);
        return chair;
    }

    private static IEnumerable<Vec2> Along(Vec2 from, Vec2 to)
    {
        var steps = Math.Min(MostSteps, (int)Math.Ceiling((to - from).Length / PathStep));
        return Enumerable.Range(1, steps).Select(step => from + (to - from) * step / steps);
    }

    private static void WarnIfBlocked(IEnumerable<Vec2> points, WheelchairSpec chair, Files.Location at, Stage stage) =>
        _ = points.Any(point => stage.WarnIfBlocked(point, chair.Radius, at, $"at {point} the wheelchair", "it will pass through. Change its route or the room"));
}

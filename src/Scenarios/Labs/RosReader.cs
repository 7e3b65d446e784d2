using SwarmActors.Core.Geometry;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Vehicles;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Labs;

/// <summary>Reads the <c>ros</c> section of a lab file, and the topics that its bodies name.</summary>
internal static class RosReader
{
    /// <param name="drivesCars">Whether a car takes its commands through ROS.</param>
    public static RosSpec? Read(YamlSection section, bool drivesCars)
    {
        var url = section.Required("url", RosNames.UsualUrl) is { } given ? UrlIn(given) : null;
        var frame = section["frame"]?.Text()?.TrimStart('/') ?? "map";
        var frames = ImmutableDictionary.CreateBuilder<string, RosFrame>();
        section["frames"]?.ReadEach(entry => ReadFrame(entry, frames));
        frames.TryAdd(frame, default);

        // No default is safe: the guard would count on robots to stop sooner than they do.
        var timeout = (
            drivesCars
                ? section.Required("timeout", "0.5   # the seconds for which the robots obey one command")
                : section["timeout"]
        )?.Number(new Interval(Vehicle.CommandTimeout, 1));
        var delay = section["delay"];
        var seconds = delay?.Number(new Interval(0.01, 0.5)) ?? 0.05;
        if (seconds > timeout)
            delay?.Error("is longer than ros.timeout. Shorten the way to the robots, or lengthen their time-out.");

        var stop = NameIn(section["stop"]) is { } name ? new RosTopic(name, RosTopic.Bool) : null;
        var prefix = NameIn(section["prefix"]) ?? "/swarm";
        var rate = section["crowd_rate"]?.Number(new Interval(0, 100)) ?? 10;
        if (rate is > 0 and < 0.1)
            section["crowd_rate"]?.Error("is under 0.1 a second. Give more, or 0 to show no crowd.");

        var scan = NameIn(section["scan"]) is { } scanName ? new RosTopic(scanName, RosTopic.LaserScan) : null;
        if (scan is not null && rate == 0)
            section["scan"]?.Error("is published at ros.crowd_rate, which is 0. Raise that, or remove this.");

        return url is null
            ? null
            : new RosSpec(url, frame, frames.ToImmutable(), timeout ?? Vehicle.CommandTimeout, seconds, stop, prefix, rate)
            {
                Scan = scan,
            };
    }

    /// <summary>The topic that a body names under the key of one of these types.</summary>
    /// <param name="alternative">A setting that does the same job without ROS.</param>
    public static (RosTopic Topic, Setting Setting)? TopicIn(YamlSection body, Setting? alternative, params string[] types)
    {
        var given = (
            from type in types
            let setting = body[RosTopic.Keys[type]]
            where setting is not null
            select (Type: type, Setting: setting)
        ).ToList();
        if (given is not [var (first, at), ..])
            return null;

        (alternative ?? given.Skip(1).Select(other => other.Setting).FirstOrDefault())?.Error(
            $"does not go with {RosTopic.Keys[first]}. Keep one of them."
        );
        return (new RosTopic(NameIn(at) ?? at.Path, first), at);
    }

    private static void ReadFrame(YamlSection entry, IDictionary<string, RosFrame> frames)
    {
        var name = entry.Required("name", "odom");
        var frame = new RosFrame(entry["at"]?.Point() ?? Vec2.Zero, entry["heading_deg"]?.Radians() ?? 0);
        if (name?.Text() is { } text && !frames.TryAdd(text.TrimStart('/'), frame))
            name.Error("repeats an earlier frame. Keep one of them.");
    }

    private static Uri? UrlIn(Setting setting)
    {
        if (setting.Text() is not { } text)
            return null;

        var url = RosNames.ParseUrl(text);
        if (url is null)
            setting.Error(RosNames.NotAUrl);
        return url;
    }

    private static string? NameIn(Setting? setting)
    {
        if (setting?.Text() is not { } text)
            return null;

        var name = RosNames.ParseTopic(text);
        if (name is null)
            setting.Error(RosNames.NotATopic);
        return name ?? text;
    }
}

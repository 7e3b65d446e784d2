using System.Text.Json;
using SwarmActors.Core.Acts;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Viewing;
using SwarmActors.Recording.Journal;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Recording.Export.Mcap;

/// <summary>
/// Exports a run as an MCAP file of Foxglove messages: a pose and a transform for each moving body in each tick, a scene that
/// follows them, and the wheelchair's scan.
/// </summary>
public sealed class McapExport
{
    /// <summary>With more moving bodies than this, none has a topic of its own, since MCAP's channel ids have 16 bits.</summary>
    private const int MaxTopics = 60_000;

    private const string WorldFrame = "map";

    // Seconds.
    private const double ScanPeriod = 0.1;

    private readonly McapWriter _writer;
    private readonly Dictionary<Type, ushort> _schemas = [];
    private readonly Dictionary<string, ushort> _channels = [];
    private readonly ChairSensors _sensors;
    private Scenario _scenario;
    private ImmutableArray<Solid> _solids;
    private List<int>? _shown;
    private long _time;

    private McapExport(McapWriter writer, Scenario scenario)
    {
        _writer = writer;
        _scenario = scenario;
        _sensors = new ChairSensors(scenario);
        _solids = Solid.AllIn(scenario);
    }

    private Time Now => Time.Of(_time);

    public static void Write(RunStarted start, IEnumerable<Frame> frames, Stream output)
    {
        using var writer = new McapWriter(output, $"SwarmActors {start.ToolVersion}");
        var export = new McapExport(writer, start.Scenario);
        var epoch = Math.Max(0, start.StartedAt.ToUnixTimeMilliseconds()) * 1_000_000;
        foreach (var frame in frames)
            export.Add(frame, epoch + (long)Math.Round(start.Scenario.Rate.SecondsIn(frame.Tick) * 1e9));

        writer.Finish();
    }

    private static string FrameOf(Solid solid) => $"body/{solid.Body.Name}";

    private void Add(Frame frame, long time)
    {
        _time = time;
        var before = _scenario;
        _scenario = _scenario.After(frame);
        var shown = Enumerable.Range(0, frame.States.Length).Where(id => frame.Shows(_scenario, id)).ToList();
        var poses = shown.ConvertAll(id =>
            (Solid: _solids[id], Pose: Pose.Of(frame.States[id].Position, frame.States[id].Heading))
        );
        Publish(
            "/tf",
            new FrameTransforms([
                .. poses.Select(body => new FrameTransform(
                    Now,
                    WorldFrame,
                    FrameOf(body.Solid),
                    body.Pose.Position,
                    body.Pose.Orientation
                )),
            ])
        );
        foreach (var (solid, pose) in frame.States.Length > MaxTopics ? [] : poses)
            Publish($"/poses/{solid.Body.Name}", new PoseInFrame(Now, WorldFrame, pose));

        if (
            _scenario.Lidar is { } lidar
            && frame.Tick % _scenario.Rate.TicksWithin(ScanPeriod) == 0
            && frame.Shows(_scenario, _scenario.Cars.Length)
        )
        {
            Publish("/scan", ScanOf(lidar, frame));
        }

        if (_shown is null && _scenario.Walls is not null)
            Publish("/walls", new SceneUpdate([], [Walls()]));

        // After a seek, Foxglove reads only the last message of each topic. So each holds the whole scene.
        var hasMoved = before.Obstacles != _scenario.Obstacles;
        _solids = hasMoved ? Solid.AllIn(_scenario) : _solids;
        if (hasMoved || _shown?.SequenceEqual(shown) != true)
        {
            Publish(
                "/scene",
                new SceneUpdate(
                    [new SceneEntityDeletion(Now)],
                    [.. shown.Select(id => _solids[id]).Concat(_solids[_scenario.Movers..]).Select(EntityOf)]
                )
            );
        }

        _shown = shown;
    }

    // The message has no greatest range, and JSON no infinity, so a beam without a return is 0.
    private LaserScan ScanOf(Lidar lidar, Frame frame) =>
        new(
            Now,
            FrameOf(_solids[_scenario.Cars.Length]),
            Pose.Of(lidar.At, heading: 0),
            lidar.AngleOf(0),
            lidar.AngleOf(lidar.Beams - 1),
            [.. _sensors.Scan(_scenario, frame.Tick, frame.Poses).Select(range => range < lidar.Range ? range : 0)],
            Intensities: []
        );

    private SceneEntity Walls() =>
        new(Now, WorldFrame, "walls")
        {
            Lines = [new Lines(Pose.Of(Vec2.Zero, 0), Solid.Line, [.. Solid.WallsOf(_scenario)], Rgba.Grey, [], [])],
        };

    private SceneEntity EntityOf(Solid solid)
    {
        var (body, size, colour) = solid;
        var isFixed = body.Id >= _scenario.Movers;
        var pose = isFixed
            ? Pose.Of(body.Start.Position, body.Start.Heading, size.Z / 2)
            : Pose.Of(Vec2.Zero, solid.HeadingAt(body.Start) - body.Start.Heading, size.Z / 2);
        return new SceneEntity(Now, isFixed ? WorldFrame : FrameOf(solid), body.Name)
        {
            Metadata = [new("kind", body.Kind.ToString().ToLowerInvariant())],
            Cylinders = solid.IsRound ? [new(pose, size, colour)] : [],
            Cubes = solid.IsRound || body.Shape.Polygon is not null ? [] : [new(pose, size, colour)],
            Lines = body.Shape.Polygon is null
                ? []
                : [new Lines(Pose.Of(Vec2.Zero, 0), Solid.Line, [.. solid.OutlineEdges], colour, [], [])],
            Arrows = solid.IsLabelled
                ? [new(Pose.Of(Vec2.Zero, 0, size.Z), size.X / 3, Solid.Line, size.X / 6, 2 * Solid.Line, Rgba.Grey)]
                : [],
            Texts = solid.IsLabelled
                ? [new(Pose.Of(Vec2.Zero, 0, size.Z + 2 * Solid.Letter), body.Name, Solid.Letter, Rgba.Grey)]
                : [],
        };
    }

    private void Publish<T>(string topic, T message)
    {
        if (!_schemas.TryGetValue(typeof(T), out var schema))
        {
            _schemas[typeof(T)] = schema = _writer.AddSchema(
                $"foxglove.{typeof(T).Name}",
                Foxglove.SchemaOf(typeof(T)).ToJsonString()
            );
        }

        if (!_channels.TryGetValue(topic, out var channel))
            _channels[topic] = channel = _writer.AddChannel(topic, schema);

        _writer.Write(channel, _time, JsonSerializer.SerializeToUtf8Bytes(message, Foxglove.Json));
    }
}

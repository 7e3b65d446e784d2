using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Studies.Metrics;

namespace SwarmActors.Episodes.Protocol;

/// <summary>Writes the replies of the protocol. Each is one line, and is valid until the next is written.</summary>
/// <param name="packsScan">Whether a scan is written as base64 of 32-bit floats, which is many times faster to write and to read.</param>
internal sealed class ReplyWriter(bool packsScan) : IDisposable
{
    private static readonly Dictionary<BodyKind, string> KindNames = Enum.GetValues<BodyKind>()
        .ToDictionary(kind => kind, kind => $"{kind}".ToLowerInvariant());

    private readonly ArrayBufferWriter<byte> _line = new();
    private readonly Utf8JsonWriter _json = new(
        Stream.Null,
        new() { SkipValidation = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
    );

    public ReadOnlyMemory<byte> Error(string message)
    {
        Begin();
        _json.WriteString("error", message);
        return End();
    }

    public ReadOnlyMemory<byte> Empty()
    {
        Begin();
        return End();
    }

    /// <param name="suggestion">What a built-in controller would do now, if one was asked.</param>
    public ReadOnlyMemory<byte> State(Episode episode, ChairCommand? suggestion)
    {
        var observation = episode.Observation;
        Begin();
        _json.WriteNumber("t", observation.Time);
        WriteChair(observation);
        _json.WritePropertyName("goal");
        WritePoint(episode.Scenario.ChairGoal?.At);
        WriteBodies(observation.Bodies);
        WriteScan(observation.Scan);
        WriteCommand("joystick", observation.Joystick);
        WriteCommand("suggestion", suggestion);
        _json.WriteBoolean("done", episode.Result is not null);
        if (episode.Result is { } result)
            WriteResult(result);
        return End();
    }

    /// <summary>What stays the same throughout an episode.</summary>
    public ReadOnlyMemory<byte> Description(EpisodePlan plan)
    {
        var scenario = plan.Scenario;
        var chair = scenario.Wheelchair!;
        var limits = scenario.ChairLimits;
        Begin();
        _json.WriteString("scenario", scenario.Name);
        _json.WriteNumber("seed", scenario.Seed);
        _json.WriteNumber("step", plan.Step);
        _json.WriteNumber("duration", scenario.Duration);
        _json.WriteNumber("max_speed", limits.MaxSpeed);
        _json.WriteNumber("reverse_speed", limits.IsHolonomic ? limits.MaxSpeed : limits.ReverseSpeed);
        _json.WriteNumber("max_turn_rate", limits.TurnRate);
        _json.WriteNumber("max_accel", chair.Script.MaxAccel);
        _json.WriteBoolean("holonomic", limits.IsHolonomic);
        _json.WriteBoolean("rider", chair.Script.Rider is not null);
        _json.WritePropertyName("outline");
        WriteShape(chair.Shape, Vec2.Zero);
        if (scenario.Lidar is { } lidar)
            WriteLidar(lidar);

        _json.WriteStartArray("walls");
        foreach (var (from, to) in scenario.WallLines)
            WritePoints([from, to]);
        _json.WriteEndArray();
        _json.WriteStartArray("obstacles");
        foreach (var (_, at, shape) in scenario.Obstacles)
            WriteShape(shape, at);
        _json.WriteEndArray();
        return End();
    }

    public void Dispose() => _json.Dispose();

    private void Begin()
    {
        _line.ResetWrittenCount();
        _json.Reset(_line);
        _json.WriteStartObject();
    }

    private ReadOnlyMemory<byte> End()
    {
        _json.WriteEndObject();
        _json.Flush();
        _line.Write("\n"u8);
        return _line.WrittenMemory;
    }

    private void WriteChair(ChairObservation observation)
    {
        var (position, heading, velocity) = observation.Chair;
        var (ahead, left) = velocity.RotateBack(Vec2.FromAngle(heading));
        _json.WriteStartObject("chair");
        WriteRounded("x", position.X);
        WriteRounded("y", position.Y);
        WriteRounded("heading", heading);
        WriteRounded("v", ahead);
        WriteRounded("w", observation.TurnRate);
        WriteRounded("sideways", left);
        _json.WriteEndObject();
    }

    private void WriteBodies(ImmutableArray<ObservedBody> bodies)
    {
        _json.WriteStartArray("bodies");
        foreach (var (name, kind, shape, position, velocity) in bodies)
        {
            _json.WriteStartObject();
            _json.WriteString("name", name);
            _json.WriteString("kind", KindNames[kind]);
            WriteRounded("x", position.X);
            WriteRounded("y", position.Y);
            WriteRounded("vx", velocity.X);
            WriteRounded("vy", velocity.Y);
            WriteRounded("radius", shape.Extent);
            _json.WriteEndObject();
        }

        _json.WriteEndArray();
    }

    private void WriteScan(ImmutableArray<double> scan)
    {
        if (scan.IsEmpty)
            return;

        if (packsScan)
        {
            _json.WriteBase64String(
                "scan",
                MemoryMarshal.AsBytes(ImmutableArray.CreateRange(scan, range => (float)range).AsSpan())
            );
            return;
        }

        _json.WriteStartArray("scan");
        foreach (var range in scan)
            _json.WriteNumberValue(range);
        _json.WriteEndArray();
    }

    private void WriteCommand(string key, ChairCommand? command)
    {
        if (command is not var (speed, turn, sideways))
            return;

        _json.WriteStartObject(key);
        WriteRounded("v", speed);
        WriteRounded("w", turn);
        if (sideways != 0)
            WriteRounded("sideways", sideways);
        _json.WriteEndObject();
    }

    private void WriteResult(EpisodeResult result)
    {
        _json.WriteString("outcome", result.Row.Outcome);
        if (result.Fault is { } fault)
            _json.WriteString("fault", fault.Name());
        if (result.Summary.Reason is { } reason)
            _json.WriteString("reason", reason);
        _json.WriteString("digest", result.Row.Digest);
        _json.WriteStartObject("metrics");
        foreach (var metric in Metric.All)
        {
            if (!metric.IsWallClock && result.Row[metric.Key] is { } value)
                _json.WriteNumber(metric.Key, value);
        }

        _json.WriteEndObject();
    }

    private void WriteLidar(Lidar lidar)
    {
        _json.WriteStartObject("lidar");
        _json.WriteNumber("beams", lidar.Beams);
        _json.WriteNumber("fov", lidar.FieldOfView);
        _json.WriteNumber("range", lidar.Range);
        _json.WritePropertyName("at");
        WritePoint(lidar.At);
        _json.WriteEndObject();
    }

    private void WriteShape(Shape shape, Vec2 at)
    {
        _json.WriteStartObject();
        _json.WritePropertyName("corners");
        WritePoints(shape.IsDisc ? [at] : shape.Corners().Select(corner => at + corner));
        _json.WriteNumber("radius", shape.Radius);
        _json.WriteEndObject();
    }

    private void WritePoints(IEnumerable<Vec2> points)
    {
        _json.WriteStartArray();
        foreach (var point in points)
            WritePoint(point);
        _json.WriteEndArray();
    }

    private void WritePoint(Vec2? point)
    {
        if (point is not var (x, y))
        {
            _json.WriteNullValue();
            return;
        }

        _json.WriteStartArray();
        _json.WriteNumberValue(x);
        _json.WriteNumberValue(y);
        _json.WriteEndArray();
    }

    // To millionths, as in a run's file.
    private void WriteRounded(string key, double value)
    {
        var millionths = (long)Math.Round(Math.Abs(value) * 1e6);
        _json.WriteNumber(key, new decimal((int)millionths, (int)(millionths >> 32), 0, value < 0 && millionths > 0, scale: 6));
    }
}

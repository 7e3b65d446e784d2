using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Studies.Metrics;

/// <summary>The wheelchair's gap to walls and fixed obstacles, over its ride and while it passes the scenario's first line.</summary>
/// <param name="stride">The ticks between samples of the gap.</param>
internal sealed class ClearanceMetrics(Scenario initial, Shape chair, int stride)
{
    private readonly WallClearance _clearance = new(initial);
    private int _ticksOnLine;
    private bool _hasLeftLine;

    public RunningStats WallGap { get; } = new();

    /// <summary>While its outline was on the line for the first time.</summary>
    public RunningStats PassageGap { get; } = new();

    /// <summary>Seconds for which that lasted; null unless it has left the line again.</summary>
    public double? PassageSeconds => _hasLeftLine ? initial.Rate.SecondsIn(_ticksOnLine) : null;

    public void Note(int tick, BodyState pose, Scenario scenario)
    {
        var isOnLine = !_hasLeftLine && initial.Lines is [var line, ..] && Touches(line, pose);
        _hasLeftLine |= !isOnLine && _ticksOnLine > 0;
        _ticksOnLine += isOnLine ? 1 : 0;
        if (tick % stride != 0)
            return;

        var gap = _clearance.GapOf(chair, pose, scenario);
        WallGap.Add(gap);
        PassageGap.Add(isOnLine ? gap : null);
    }

    private bool Touches(FloorLine line, BodyState pose) =>
        new Segment(line.From - pose.Position, line.To - pose.Position) is var segment
        && segment.DistanceTo(Vec2.Zero) <= chair.Extent
        && chair.Facing(pose.Heading).DistanceTo(segment) <= 0;
}

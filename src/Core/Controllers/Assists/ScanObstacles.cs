using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Controllers.Assists;

/// <summary>The points of a scan that are near the wheelchair, and how long a command keeps its outline clear of them.</summary>
internal sealed class ScanObstacles(Scenario scenario)
{
    // Metres that the outline keeps from a point.
    private const double Margin = 0.08;

    // Metres that any part of the outline moves between two checks.
    private const double Stride = 0.06;

    private readonly Shape _outline = scenario.Wheelchair!.Shape;
    private readonly Lidar _lidar = scenario.Lidar!;
    private readonly Vec2[] _directions = scenario.Lidar!.Directions();

    // In the chair's frame, each with the gap under which it blocks. One that is inside the margin already blocks only if it gets nearer.
    private readonly List<(Vec2 Point, double LeastGap)> _points = [];

    /// <param name="travel">The most metres that the chair will be moved.</param>
    public void Update(ImmutableArray<double> scan, double travel)
    {
        _points.Clear();
        var reach = _outline.Extent + travel + Margin;
        for (var beam = 0; beam < scan.Length; beam++)
        {
            var point = _lidar.At + _directions[beam] * scan[beam];
            if (scan[beam] < _lidar.Range && point.LengthSquared < reach * reach)
                _points.Add((point, Math.Min(Margin, _outline.ClearanceOf(point).Distance - 1e-3)));
        }
    }

    /// <summary>The share of <paramref name="horizon"/> seconds for which the command can be held.</summary>
    public double FreeShare(ChairCommand command, double horizon)
    {
        var velocity = new Vec2(command.Speed, command.Sideways);
        var steps = (int)Math.Ceiling((velocity.Length + Math.Abs(command.Turn) * _outline.Extent) * horizon / Stride);
        var dt = horizon / steps;
        var position = Vec2.Zero;
        for (var step = 0; step < steps && _points.Count > 0; step++)
        {
            position += velocity.Rotate(Vec2.FromAngle(command.Turn * dt * (step + 0.5))) * dt;
            if (IsBlocked(position, Vec2.FromAngle(command.Turn * dt * (step + 1))))
                return (double)step / steps;
        }

        return 1;
    }

    private bool IsBlocked(Vec2 position, Vec2 axis)
    {
        var half = _outline.HalfSize + new Vec2(1, 1) * (_outline.Radius + Margin);
        foreach (var (point, leastGap) in _points)
        {
            var local = (point - position).RotateBack(axis);
            if (Math.Abs(local.X) < half.X && Math.Abs(local.Y) < half.Y && _outline.ClearanceOf(local).Distance < leastGap)
                return true;
        }

        return false;
    }
}

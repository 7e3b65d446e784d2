using SwarmActors.Core.Bodies;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Studies.Metrics;

/// <summary>The floor within a radius of the wheelchair that no wall or fixed obstacle hides from it.</summary>
internal sealed class VisibleFloor(double radius)
{
    // Metres that the chair may move before the area is measured again.
    private const double RemeasureAfter = 0.05;

    private readonly LidarScanner _scanner = new(Lidar.Usual with { Range = radius });
    private (Vec2 From, double Area)? _measured;

    public bool Holds(Scenario scenario, Vec2 chair, Vec2 point) =>
        (point - chair).Length <= radius && scenario.FloorPlan.IsClear(new Segment(chair, point), Vec2.Negligible);

    /// <summary>Square metres.</summary>
    public double AreaFrom(Scenario scenario, Vec2 chair)
    {
        if (_measured is not var (from, area) || (chair - from).Length > RemeasureAfter)
        {
            area = scenario.FloorPlan.IsClear(chair, radius)
                ? Math.PI * radius * radius
                : _scanner
                    .Scan(scenario, tick: 0, new BodyState(chair, Heading: 0, Vec2.Zero), [])
                    .Average(range => Math.PI * range * range);
            _measured = (chair, area);
        }

        return area;
    }
}

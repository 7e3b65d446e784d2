using SwarmActors.Core.Bodies;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;

namespace SwarmActors.Core.Scripts;

/// <summary>A speed in m/s, and the radians to the left of the aim at which to steer.</summary>
internal readonly record struct Course(double Speed, double Veer);

/// <summary>
/// A rider's local planner. It rolls a few courses forward, and picks the one that best trades progress against coming close to
/// anything. So the rider slows, waits or goes round.
/// </summary>
internal sealed class RiderPlanner(Shape chair, RiderSpec rider, double cruise)
{
    /// <summary>rad/s for each radian of heading error, and the most rad/s that a rider asks for.</summary>
    public const double SteeringGain = 2;
    public const double MostTurn = 0.9;

    private const double StepSeconds = 0.25;
    private const int Steps = 12;

    // Steps for which a course keeps its veer, before it heads for the aim.
    private const int VeerSteps = 7;

    // Seconds for which others are expected to keep their velocity. After that they are expected to have made way or stopped.
    private const double PredictionSeconds = 2;

    // Metres that the rider likes to keep from walls and obstacles, and the gap that counts as a contact.
    private const double WallSpace = 0.15;
    private const double ContactGap = 0.04;

    // Costs, in metres of lost progress: of a second spent touching, of a contact, and of changing the veer by a radian.
    private const double ClosenessCost = 3;
    private const double ContactCost = 8;
    private const double VeerCost = 0.1;

    private static readonly double[] Veers = [0, -0.2, 0.2, -0.45, 0.45, -0.8, 0.8, -1.3, 1.3];
    private static readonly double[] SpeedShares = [1, 0.6, 0.3];

    private readonly CoveringDiscs _discs = new(chair);

    /// <summary>The joystick that follows a course. A rider turns on the spot towards an aim that is far to one side.</summary>
    public static ChairCommand Follow(Course course, BodyState self, Vec2 aim)
    {
        var error = PortableMath.Wrap((aim - self.Position).Angle + course.Veer - self.Heading);
        var ahead = Math.Max(0, PortableMath.SinCos(error).Cos);
        return course.Speed <= 0
            ? default
            : new ChairCommand(course.Speed * ahead * ahead, Math.Clamp(SteeringGain * error, -MostTurn, MostTurn));
    }

    /// <param name="others">Where the rider takes them to be now.</param>
    public Course Choose(BodyState self, Vec2 aim, Course present, FloorPlan floor, IReadOnlyList<SeenBody> others)
    {
        var range = chair.Extent + cruise * Steps * StepSeconds + rider.Space;
        var near = others
            .Where(other =>
                (other.Position - self.Position).Length < range + other.Shape.Extent + other.Velocity.Length * PredictionSeconds
            )
            .ToArray();
        var best = (Course: new Course(0, 0), Cost: CostOf(new Course(0, 0), self, aim, floor, near, double.PositiveInfinity));
        foreach (var share in SpeedShares)
        {
            foreach (var veer in Veers)
            {
                var course = new Course(share * cruise, veer);
                var change = VeerCost * Math.Abs(veer - present.Veer);
                var cost = change + CostOf(course, self, aim, floor, near, best.Cost - change);
                best = cost < best.Cost ? (course, cost) : best;
            }
        }

        return best.Course;
    }

    /// <param name="limit">The cost above which the result does not matter.</param>
    private double CostOf(Course course, BodyState self, Vec2 aim, FloorPlan floor, SeenBody[] others, double limit)
    {
        var speed = self.Velocity.Dot(Vec2.FromAngle(self.Heading));
        var (wallGap, bodyGap) = GapsAt(self, 0, floor, others);
        var cost = 0.0;
        for (var step = 1; step <= Steps; step++)
        {
            var joystick = Follow(step <= VeerSteps ? course : course with { Veer = 0 }, self, aim);
            speed = Math.Clamp(
                joystick.Speed,
                speed - 2 * rider.Acceleration * StepSeconds,
                speed + rider.Acceleration * StepSeconds
            );
            var before = self;
            var heading = self.Heading + joystick.Turn * StepSeconds;
            self = (self with { Heading = heading }).Moved(Vec2.FromAngle((before.Heading + heading) / 2) * speed, StepSeconds);

            // Only the rider's own motion costs anything, and none that gains room.
            var seconds = step * StepSeconds;
            var motion = Math.Min(1, (Math.Abs(speed) + Math.Abs(joystick.Turn) * chair.Extent / 2) / cruise);
            var gaps = GapsAt(self, seconds, floor, others);
            var weight = motion / (0.5 + seconds);
            cost += weight * (ClosenessOf(gaps.Wall, wallGap, WallSpace) + ClosenessOf(gaps.Body, bodyGap, rider.Space));
            (wallGap, bodyGap) = gaps;

            var remaining = (aim - self.Position).Length;
            if (remaining <= cruise * StepSeconds || cost > limit)
                return cost + remaining + cruise * seconds;
        }

        // Turning towards the aim is progress too.
        var error = Math.Abs(PortableMath.Wrap((aim - self.Position).Angle - self.Heading));
        return cost + (aim - self.Position).Length + cruise * (Steps * StepSeconds + error / MostTurn / 2);
    }

    private static double ClosenessOf(double gap, double gapBefore, double space)
    {
        var depth = Math.Clamp(1 - gap / Math.Max(space, ContactGap), 0, 1);
        return gap > gapBefore + Vec2.Negligible
            ? 0
            : ClosenessCost * StepSeconds * depth * depth + (gap < ContactGap ? ContactCost : 0);
    }

    private (double Wall, double Body) GapsAt(BodyState self, double seconds, FloorPlan floor, SeenBody[] others)
    {
        var axis = Vec2.FromAngle(self.Heading);
        var body = rider.Space + ContactGap;
        foreach (var (shape, position, velocity) in others)
        {
            var offset = position + velocity * Math.Min(seconds, PredictionSeconds) - self.Position;
            if (offset.Length - chair.Extent - shape.Extent < body)
                body = Math.Min(body, chair.ClearanceOf(offset.RotateBack(axis)).Distance - shape.Extent);
        }

        return (_discs.GapTo(floor, self, WallSpace), body);
    }
}

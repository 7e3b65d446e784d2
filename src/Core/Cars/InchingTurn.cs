using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Cars;

/// <summary>Turns a pinned steered car where it stands, by short forward and backward strokes on opposite steering locks.</summary>
internal sealed class InchingTurn(CarSpec car, TickRate rate)
{
    private const double StrokeSeconds = 0.8;
    private const int MaxStrokes = 12;

    // The number of directions in which the car looks for room.
    private const int Directions = 24;

    // Metres along each at which it measures the gap. The near gap counts more, since the car must pass there first.
    private const double Near = 0.05;
    private const double Far = 0.2;
    private const double NearWeight = 3;

    // Metres of gap beyond which more is no better.
    private const double AmpleGap = 0.3;

    // Metres that the car must move before it chooses again which way to turn.
    private const double SamePlace = 0.15;

    private int _ticksLeft;
    private Vec2? _choseAt;

    // 1 turns the car anticlockwise, −1 clockwise.
    private int _sense = 1;

    public int StrokeTicks { get; } = rate.TicksToCover(StrokeSeconds);

    public bool IsUnderWay => _ticksLeft > 0;

    public Vec2 Command => new Vec2(Vehicle.Inching, _sense * car.Vehicle.MaxTurn) * (_ticksLeft / StrokeTicks % 2 == 0 ? 1 : -1);

    /// <summary>Starts the strokes. In a new place, they turn the nearer end of the car towards the most room.</summary>
    public void Begin(BodyState self, FloorPlan floor)
    {
        _ticksLeft = MaxStrokes * StrokeTicks;

        // While the car stays in one place it keeps turning the same way, so it tries every heading: the one with the most room
        // may be a dead end. Before revision 4 it always turns anticlockwise.
        if (car.ModelRevision < 4 || (self.Position - _choseAt)?.Length < SamePlace)
            return;

        _choseAt = self.Position;
        var wayOut = Enumerable
            .Range(0, Directions)
            .Select(index => index * Math.Tau / Directions)
            .MaxBy(angle => NearWeight * DistanceAt(angle, Near) + DistanceAt(angle, Far));

        // Doubling the angle makes the front and the back the same.
        _sense = PortableMath.Wrap(2 * (wayOut - self.Heading)) < 0 ? -1 : 1;

        double DistanceAt(double angle, double metres) =>
            floor.DistanceFrom(self.Position + Vec2.FromAngle(angle) * metres, atMost: car.Radius + AmpleGap);
    }

    public void End() => _ticksLeft = 0;

    /// <summary>Counts the time down, but not past the end of a forward and a backward stroke. True at that end.</summary>
    public bool EndsStrokePair(int elapsedTicks)
    {
        var remaining = 1 + (_ticksLeft - 1) % (2 * StrokeTicks);
        _ticksLeft -= Math.Min(elapsedTicks, remaining);
        return elapsedTicks >= remaining;
    }
}

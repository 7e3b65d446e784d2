using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Wheelchairs;

/// <summary>
/// The simulated wheelchair's motion. It depends on the scenario alone, so it cannot react to a car, and it never
/// exceeds the chair's acceleration limit, which the guard counts on.
/// </summary>
public static class Ride
{
    // m/s. Below this the direction of travel is mostly noise, so the chair keeps facing the way it was.
    private const double TurnsAbove = 0.1;

    // Metres from the start at which a drive has shown which way it sets off.
    private const double UnderWay = 0.3;

    /// <summary>The chair's state at tick 0, 1, 2 and so on, without end.</summary>
    public static IEnumerable<BodyState> Of(WheelchairSpec chair, TickRate rate)
    {
        IRider rider = chair.Drive.IsEmpty ? new WaypointRider(chair, rate) : new RecordedRider(chair, rate);
        var state = new BodyState(chair.Start, chair.Heading, Vec2.Zero);
        for (var tick = 1; ; tick++)
        {
            yield return state;
            var velocity = state.Velocity + (rider.VelocityInto(tick, state) - state.Velocity).Cap(chair.MaxAccel * rate.Dt);
            state = state.Moved(velocity, rate.Dt);
            if (velocity.Length > TurnsAbove)
                state = state with { Heading = velocity.Angle };
        }
    }

    /// <summary>The heading of a chair that is about to drive through these points.</summary>
    public static double FirstHeading(Vec2 start, IEnumerable<Vec2> points) =>
        points.Select(point => point - start).FirstOrDefault(offset => offset.Length > UnderWay).Angle;

    /// <summary>The furthest that the chair is from a sample of its recorded drive, within the first <paramref name="seconds"/>.</summary>
    public static DriveDeviation LargestDeviation(WheelchairSpec chair, TickRate rate, double seconds)
    {
        var largest = default(DriveDeviation);
        using var ride = Of(chair, rate).GetEnumerator();
        var tick = -1;
        foreach (var sample in chair.Drive.TakeWhile(sample => sample.Time <= seconds))
        {
            for (; tick < rate.TicksToCover(sample.Time); tick++)
                ride.MoveNext();
            var driven = ride.Current.Position - ride.Current.Velocity * (rate.SecondsIn(tick) - sample.Time);
            var distance = (driven - sample.Position).Length;
            if (distance > largest.Metres)
                largest = new DriveDeviation(distance, sample.Time);
        }

        return largest;
    }
}

public readonly record struct DriveDeviation(double Metres, double Time);

internal interface IRider
{
    /// <summary>The velocity wanted for the step that ends at <paramref name="tick"/>.</summary>
    Vec2 VelocityInto(int tick, BodyState before);
}

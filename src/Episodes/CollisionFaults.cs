using SwarmActors.Core.Bodies;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Verdicts;

namespace SwarmActors.Episodes;

/// <summary>Who was moving into whom when the wheelchair collided.</summary>
public enum CollisionFault
{
    Chair,
    Crowd,
    Both,
}

/// <summary>Finds whose fault the collision is that ended an episode.</summary>
internal static class CollisionFaults
{
    // m/s towards the other up to which a body is not at fault, as in the safety promise.
    private const double MaxBlamelessSpeed = 0.05;

    /// <summary>A wall or a fixed obstacle is always the chair's fault. Where neither body is fast enough to be at fault, the faster is.</summary>
    public static CollisionFault Of(Scenario scenario, Frame before, Frame now)
    {
        var chair = scenario.Cars.Length;
        var touched = new WheelchairContactCheck(scenario)
            .TouchedIn(now, scenario)
            .AddRange(now.Notes.Contacts.Where(contact => contact.Other == chair).Select(contact => contact.Car));
        if (touched.Any(id => id == WheelchairContactCheck.Walls || id >= scenario.Movers))
            return CollisionFault.Chair;

        // The direction is taken from the tick before, since fast bodies may overlap deeply by now.
        var bodies = scenario.ListBodies();
        var speeds = touched.Select(id => ClosingSpeeds(bodies[chair], bodies[id], before, now, scenario.Rate.Dt)).ToList();
        var ofChair = speeds.Max(pair => pair.Chair);
        var ofCrowd = speeds.Max(pair => pair.Other);
        return Math.Min(ofChair, ofCrowd) > MaxBlamelessSpeed ? CollisionFault.Both
            : ofChair >= ofCrowd ? CollisionFault.Chair
            : CollisionFault.Crowd;
    }

    public static string Name(this CollisionFault fault) => $"{fault}".ToLowerInvariant();

    /// <summary>The m/s at which the nearest point of the chair's outline moved towards the other body, and that body towards it.</summary>
    private static (double Chair, double Other) ClosingSpeeds(Body chair, Body other, Frame before, Frame now, double dt)
    {
        var from = before.States[chair.Id];
        var offset = before.States[other.Id].Position - from.Position;
        var (distance, away) = chair.ShapeAt(from).ClearanceOf(offset);
        var turnRate = PortableMath.Wrap(now.States[chair.Id].Heading - from.Heading) / dt;
        var ofOutline = now.States[chair.Id].Velocity + (offset - away * distance).Left() * turnRate;
        return (ofOutline.Dot(away), -now.States[other.Id].Velocity.Dot(away));
    }
}

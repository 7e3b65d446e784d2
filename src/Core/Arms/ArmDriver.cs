using SwarmActors.Core.Geometry;
using SwarmActors.Core.Planning;

namespace SwarmActors.Core.Arms;

/// <summary>
/// The arm's controller. In each tick it runs one inverse-kinematics sweep for each tip, within the arm's speed limit.
/// </summary>
public static class ArmDriver
{
    /// <summary>Moves <paramref name="pose"/> towards the target, and gives the radians by which each joint turned.</summary>
    public static ImmutableArray<double> Follow(ArmSpec arm, ArmPose pose, Vec2? target, FloorPlan obstacles, double dt)
    {
        var before = pose.Angles.ToArray();
        var tips = pose.Tips.ToArray();
        var descent = new CyclicDescent(pose, obstacles, arm.Width / 2);
        foreach (var (index, tip) in tips.Index())
        {
            // The tips aim at points side by side, perpendicular to the line from their wrists to the target.
            var lateralOffset = tips.Length == 1 ? 0 : arm.Grip * (0.5 - (double)index / (tips.Length - 1));
            if (
                target is { } centre
                && centre + Clearance.FromDisc(centre - pose.Segments[tip].From, 0).Away.Left() * lateralOffset is var aim
                && descent.Residual(tip, aim) > CyclicDescent.Tolerance
            )
            {
                descent.Sweep(tip, aim, joint => MostTurn(arm, joint, dt) / (tips.Contains(joint) ? 1 : tips.Length));
            }
        }

        return [.. pose.Angles.Select((angle, joint) => angle - before[joint])];
    }

    /// <summary>
    /// The radians that a joint may turn in a tick. With all of them at once, no point exceeds the arm's speed.
    /// </summary>
    public static double MostTurn(ArmSpec arm, int joint, double dt) =>
        arm.Speed * dt / MaxChainSum(arm, 0, _ => 1) / MaxChainSum(arm, joint, link => link.Length);

    /// <summary>The greatest sum along any chain from this link outwards.</summary>
    private static double MaxChainSum(ArmSpec arm, int link, Func<Link, double> measure) =>
        measure(arm.Links[link])
        + arm.Links.Index()
            .Where(child => child.Item.Parent == link)
            .Select(child => MaxChainSum(arm, child.Index, measure))
            .DefaultIfEmpty()
            .Max();
}

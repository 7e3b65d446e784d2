using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Safety;

/// <summary>One tick's commands. Only the <see cref="Guard"/> can make one, and back ends take nothing else.</summary>
public sealed class GuardedCommands
{
    internal GuardedCommands(ImmutableArray<Vec2> cars, ImmutableArray<double> joints, int interventions)
    {
        Cars = cars;
        Joints = joints;
        Interventions = interventions;
    }

    public ImmutableArray<Vec2> Cars { get; }

    /// <summary>The radians by which each of the arm's joints is to turn; empty if it is to hold still.</summary>
    public ImmutableArray<double> Joints { get; }

    /// <summary>How many of them the guard changed to keep a car from contact.</summary>
    public int Interventions { get; }

    /// <summary>By the id of each onboard car.</summary>
    internal ImmutableDictionary<int, CommandLimits> Limits { get; init; } = ImmutableDictionary<int, CommandLimits>.Empty;
}

using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Safety;

/// <summary>One tick's commands, by car. Only the <see cref="Guard"/> can make one, and back ends take nothing else.</summary>
public sealed class GuardedCommands
{
    internal GuardedCommands(ImmutableArray<Vec2> velocities, int interventions)
    {
        Velocities = velocities;
        Interventions = interventions;
    }

    public ImmutableArray<Vec2> Velocities { get; }

    /// <summary>How many of them the guard changed to keep a car from contact.</summary>
    public int Interventions { get; }
}

using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours;

/// <summary>
/// How one car decides. Each car has its own instance, and gets a new one after its actor has crashed, has moved to another
/// node, or has been late twice in a row. Only what it has <see cref="Save"/>d outlasts that.
/// The answer must depend only on its <see cref="BehaviourContext"/> and the situations seen, or the run will not verify.
/// </summary>
public interface IBehaviour
{
    /// <summary>A range that includes every body.</summary>
    const double Everywhere = 1e5;

    /// <summary>The greatest surface gap, in metres, at which another body counts as a neighbour.</summary>
    double Range { get; }

    /// <summary>The same for walls.</summary>
    double WallRange => 1;

    /// <summary>False if the next decision needs no neighbours and no walls, which saves finding them.</summary>
    bool IsLooking => true;

    /// <summary>
    /// Whether a recovery manoeuvre may take over from this behaviour when a steered car gets no nearer to its goal.
    /// </summary>
    bool Manoeuvres => false;

    Intent Decide(in Situation situation);

    /// <summary>
    /// Adds what the next instance is to get as its <see cref="BehaviourContext.Memory"/>. It is called after each decision for which the
    /// behaviour <see cref="IsLooking"/>. Each change is stored in the run's file, so save only what changes seldom.
    /// </summary>
    void Save(ICollection<double> memory) { }
}

/// <summary>What a plug-in assembly offers. Each public class that implements this adds one behaviour.</summary>
public interface IBehaviourPlugin
{
    BehaviourModel Model { get; }
}

/// <summary>
/// A behaviour's output: a desired velocity, acceleration or course, in the room's frame. The vehicle's limits and the guard are
/// applied afterwards.
/// </summary>
public readonly record struct Intent(IntentKind Kind, Vec2 Value, double Speed = 0)
{
    /// <summary>Whether the value is already the vehicle's own command, as calibration needs. The guard still limits it.</summary>
    internal bool IsCommand { get; init; }

    public static Intent Velocity(Vec2 metresPerSecond) => new(IntentKind.Velocity, metresPerSecond);

    public static Intent Acceleration(Vec2 metresPerSecondSquared) => new(IntentKind.Acceleration, metresPerSecondSquared);

    /// <summary>Drive forwards and steer this way. Unlike a velocity, it still has a direction when the speed is zero.</summary>
    public static Intent Course(Vec2 direction, double speed) => new(IntentKind.Course, direction, speed);
}

public enum IntentKind
{
    Velocity,
    Acceleration,
    Course,
}

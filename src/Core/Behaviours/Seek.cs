using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Behaviours;

/// <summary>Straight to the goal, avoiding nobody: a baseline, and the guard's sparring partner.</summary>
internal sealed class Seek(CarSpec car) : IBehaviour
{
    private static readonly NumberParameter SlowWithin = new("slow_within", 0.3, 0, 10);   // m

    private readonly double _slowWithin = car.Behaviour.ValueOf(SlowWithin);

    public static BehaviourModel Model { get; } = new("seek", [SlowWithin], car => new Seek(car));

    public double Range => 0;

    public Intent Decide(in Situation situation) =>
        Intent.Velocity(Steering.Towards(situation.ToGoal, situation.ToGoal.Length, _slowWithin) * car.Speed);
}

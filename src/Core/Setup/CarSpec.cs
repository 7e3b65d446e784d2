using MessagePack;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Setup;

/// <param name="Speed">The speed that the car prefers, in m/s.</param>
/// <param name="Goals">Visited in order. Empty for a car that roams or has nowhere to go.</param>
/// <param name="Roams">Where the car draws a new goal from on each arrival, if it does.</param>
/// <param name="ArriveWithin">Metres from a goal at which it counts as reached.</param>
[MessagePackObject]
public sealed record CarSpec(
    [property: Key(0)] string Name,
    [property: Key(1)] double Radius,
    [property: Key(2)] Vehicle Vehicle,
    [property: Key(3)] BodyState Start,
    [property: Key(4)] double Speed,
    [property: Key(5)] BehaviourSpec Behaviour,
    [property: Key(6)] ImmutableArray<Vec2> Goals,
    [property: Key(7)] Region? Roams,
    [property: Key(8)] double ArriveWithin)
{
    [IgnoreMember]
    public bool HasLastGoal => !Goals.IsEmpty;
}

using SwarmActors.Core.Behaviours.Crowds;
using SwarmActors.Core.Setup;

namespace SwarmActors.Studies.Metrics;

/// <summary>Tells the cars that are meant to stand from those that are meant to move.</summary>
internal static class ParkedCars
{
    // Without a goal these only make way. A formation, a flock or a plug-in may move without one.
    private static readonly string[] GoalSeekers =
    [
        Pedestrian.Model.Name,
        SocialForce.Model.Name,
        TimeToCollision.Model.Name,
        Seek.Model.Name,
        Orca.Model.Name,
    ];

    /// <summary>Whether it waits for its <c>go</c>, or has no speed or nowhere to go.</summary>
    public static bool IsParkedAt(this CarSpec car, int tick) =>
        car.Schedule.Cut is null
        && (
            tick < car.Schedule.SetsOff
            || (
                GoalSeekers.Contains(car.BehaviourAt(tick).Behaviour.Model)
                && (
                    car.Speed == 0
                    || (car.Roams is null && car.Goals.All(goal => (goal - car.Start.Position).Length < car.ArriveWithin))
                )
            )
        );
}

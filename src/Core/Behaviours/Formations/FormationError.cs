using SwarmActors.Core.Bodies;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Behaviours.Formations;

/// <summary>Measures how far the cars are from their formation.</summary>
public static class FormationError
{
    /// <summary>
    /// Metres: the root mean square of the cars' distances from their places in a circle, line or grid, as it is asked for
    /// in this frame. Null if no two are in one. Sugihara and Suzuki's rules give a car no place.
    /// </summary>
    public static double? In(Frame frame, Scenario scenario)
    {
        var teams =
            from car in scenario.Cars.Index()
            let since = car.Item.BehaviourAt(frame.Tick)
            where
                since.Behaviour.Model is "circle" or "line" or "grid"
                && since.Behaviour.Choices.GetValueOrDefault("rule") != "sugihara-suzuki"
                && !frame.Notes.Absent.Contains(car.Index)
            group (Id: car.Index, Car: car.Item, Since: since) by (since.Behaviour.Model, car.Item.Group);
        var sum = 0.0;
        var count = 0;
        foreach (var team in teams.Where(team => team.Count() > 1))
        {
            foreach (var (id, car, since) in team)
            {
                var formation = (Formation)
                    BehaviourCatalogue.BuiltIn.Create(
                        new BehaviourContext(id, car, since.Behaviour, scenario.Rate, Random: default)
                    );
                var peers = team.Where(peer => peer.Id != id)
                    .Select(peer =>
                        default(Neighbour) with
                        {
                            Id = peer.Id,
                            IsPeer = true,
                            Position = frame.States[peer.Id].Position,
                        }
                    );
                var off = formation.DistanceToSlot(
                    new Situation
                    {
                        Self = frame.States[id],
                        Announced = frame.States[id].Position,
                        Neighbours = peers.ToArray(),
                        Controls = car.Schedule.ControlsAt(frame.Tick, since.Began, scenario.Rate),
                    }
                );
                sum += off * off;
                count++;
            }
        }

        return count == 0 ? null : Math.Sqrt(sum / count);
    }
}

using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Acts;

/// <summary>Watches for the wheelchair to come to the spots that the timeline waits for.</summary>
public sealed class Prompter
{
    private ImmutableArray<CarSpec> _cars = [];
    private ImmutableArray<Spot> _spots = [];

    /// <summary>The acts of the tick after a frame: those that are due, then whatever else was given.</summary>
    public ImmutableArray<Act> Prompt(Scenario scenario, Frame? newest, ImmutableArray<Act> given)
    {
        if (scenario.Cars != _cars)
        {
            _cars = scenario.Cars;
            _spots = [.. scenario.Cars.SelectMany(car => car.Schedule.Cues).Select(cue => cue.Spot).Distinct()];
        }

        if (_spots.IsEmpty && given.IsEmpty)
            return given;

        // A replay is given the stored ones too. They are worked out again, so that verification covers them.
        var chair = scenario.Cars.Length;
        var isSeen = newest is not null && scenario.Wheelchair is not null && !newest.Notes.IsUnseen(chair);
        return
        [
            .. _spots.Where(spot => isSeen && spot.Holds(newest!.States[chair].Position)).Select(spot => new ChairCame(spot)),
            .. given.Where(act => act.IsByAPerson),
        ];
    }
}

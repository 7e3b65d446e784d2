using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Acts;

/// <summary>
/// Triggers the cues of format 1: it makes a <see cref="ChairCame"/> act when the wheelchair reaches a spot that a cue waits for.
/// </summary>
public sealed class Prompter
{
    private ImmutableArray<CarSpec> _cars = [];
    private ImmutableArray<Spot> _spots = [];

    /// <summary>
    /// The acts for the tick after a frame: the triggered ones, then the operator's acts from <paramref name="given"/>.
    /// </summary>
    public ImmutableArray<Act> Prompt(Scenario scenario, Frame? newest, ImmutableArray<Act> given)
    {
        if (scenario.Cars != _cars)
        {
            _cars = scenario.Cars;
            _spots =
            [
                .. scenario
                    .Cars.SelectMany(car => car.Schedule.Cues)
                    .Where(cue => cue.Entry is null)
                    .Select(cue => cue.Spot)
                    .Distinct(),
            ];
        }

        if (_spots.IsEmpty && given.IsEmpty)
            return given;

        // A replay also passes in the stored triggers. They are dropped and computed again, so that verification covers them.
        var chair = scenario.Cars.Length;
        var isSeen = newest is not null && scenario.Wheelchair is not null && !newest.Notes.IsUnseen(chair);
        return
        [
            .. _spots.Where(spot => isSeen && spot.Holds(newest!.States[chair].Position)).Select(spot => new ChairCame(spot)),
            .. given.Where(act => act.IsByAPerson),
        ];
    }
}

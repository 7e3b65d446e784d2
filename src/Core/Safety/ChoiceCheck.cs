using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Core.Safety;

/// <summary>Checks the commands that onboard cars report against the limits that they were sent, in a run and in its replay.</summary>
internal sealed class ChoiceCheck(TickRate rate)
{
    // Seconds that a report may take over a bad radio link.
    private const double MaxReportDelay = 3;

    private readonly Dictionary<int, ImmutableDictionary<int, CommandLimits>> _limitsByTick = [];

    /// <summary>Call it in every tick.</summary>
    public void Note(int tick, GuardedCommands commands)
    {
        if (commands.Limits.IsEmpty)
            return;

        _limitsByTick[tick] = commands.Limits;
        _limitsByTick.Remove(tick - rate.TicksToCover(MaxReportDelay));
    }

    public IEnumerable<Trouble> TroublesIn(Readings readings) =>
        from choice in readings.Choices
        where
            _limitsByTick.TryGetValue(choice.Tick, out var sent)
            && !(sent.TryGetValue(choice.Car, out var limits) && limits.Holds(choice.Command))
        select new Trouble(choice.Car, TroubleKind.OutsideLimits);
}

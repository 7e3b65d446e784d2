using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Neighbourhood;

/// <summary>
/// The bodies whose actors have crashed. Each backs off for longer after every crash in a row, and a car that keeps
/// crashing is parked for good. It goes by the journal's notes alone, so a replay gives the same result.
/// </summary>
/// <param name="parked">The cars that were parked before the neighbourhood was restarted.</param>
internal sealed class RestartPolicy(Scenario scenario, ImmutableArray<int> parked)
{
    // The back-offs before the last of these add up to one and a half seconds.
    private const int MostCrashes = 6;

    private readonly Dictionary<int, BackOff> _crashed = [];

    /// <summary>In order of id.</summary>
    public ImmutableArray<int> Parked { get; private set; } = parked;

    public bool IsBackingOff(int body, int tick) =>
        _crashed.Count > 0 && _crashed.GetValueOrDefault(body)?.IsResting(scenario.Rate.SecondsIn(tick)) == true;

    /// <summary>Gives a note if that parks a car.</summary>
    public Disruption? NoteCrash(int body, int tick)
    {
        var backOff = _crashed[body] = _crashed.GetValueOrDefault(body) ?? new BackOff(first: 0, MostCrashes);
        backOff.Crash(scenario.Rate.SecondsIn(tick));
        if (!backOff.IsSpent || body >= scenario.Cars.Length || Parked.Contains(body))
            return null;
        Parked = Parked.Add(body).Sort();
        return new Disruption(body, DisruptionKind.Parked);
    }
}

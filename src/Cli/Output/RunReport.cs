using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Wheelchairs;
using SwarmActors.Supervisors.Verification;

namespace SwarmActors.Cli.Output;

/// <summary>What <c>run</c> and <c>replay</c> have to say, before it is put into words or JSON.</summary>
/// <param name="File">Null if the run was not recorded.</param>
internal sealed record RunReport(
    Scenario Scenario,
    RunSummary Summary,
    bool RealTime,
    string? File,
    bool CutShort = false,
    bool WasVerified = false,
    Divergence? Divergence = null)
{
    public double Seconds => Scenario.Rate.SecondsIn(Summary.Tally.Ticks);

    public string Digest => $"{Summary.Tally.Digest:x16}";

    public DriveDeviation? Deviation => DeviationOf(Scenario, Seconds);

    /// <summary>How far the chair strays from its recorded drive in the first <paramref name="seconds"/>; null if it has none.</summary>
    public static DriveDeviation? DeviationOf(Scenario scenario, double seconds) =>
        scenario.Wheelchair is { Drive.IsEmpty: false } chair ? Ride.LargestDeviation(chair, scenario.Rate, seconds) : null;
}

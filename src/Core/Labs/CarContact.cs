namespace SwarmActors.Core.Labs;

/// <summary>The radio link statistics of one car: status requests sent, answers received and round-trip times.</summary>
/// <param name="Unanswered">Requests since its last answer.</param>
/// <param name="RoundTrips">Seconds, for the newest answers.</param>
public sealed record CarContact(
    LabCar Car,
    int Asked,
    int Answered,
    int Unanswered,
    CarAnswer? Answer,
    ImmutableList<double> RoundTrips
)
{
    /// <summary>Whether its last two answers both took longer than this many seconds.</summary>
    public bool IsSlowerThan(double limit) => RoundTrips is [.., var before, var last] && Math.Min(before, last) > limit;
}

namespace SwarmActors.Core.Labs;

/// <summary>How one car has answered.</summary>
/// <param name="Unanswered">Questions since its last answer.</param>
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

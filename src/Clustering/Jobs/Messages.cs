using MessagePack;
using SwarmActors.Clustering.Leases;

namespace SwarmActors.Clustering.Jobs;

/// <summary>Leases one whole run to a worker. The worker answers <see cref="JobFinished"/>.</summary>
/// <param name="Epoch">Identifies this lease. A job that is offered again has a new one.</param>
[MessagePackObject]
public sealed record OfferJob([property: Key(0)] long Epoch, [property: Key(1)] string Kind, [property: Key(2)] byte[] Job)
    : ILeaseMessage;

/// <param name="Result">Null if it failed.</param>
/// <param name="Width">How many jobs the worker wants to have at once.</param>
[MessagePackObject]
public sealed record JobFinished(
    [property: Key(0)] long Epoch,
    [property: Key(1)] byte[]? Result,
    [property: Key(2)] string? Failure,
    [property: Key(3)] int Width
) : ILeaseMessage;

namespace SwarmActors.Clustering.Jobs;

/// <summary>How a node runs the jobs that it is given.</summary>
/// <param name="Width">How many it wants to have at once.</param>
/// <param name="Run">From a job's kind and bytes to the bytes of its result.</param>
public sealed record JobHost(int Width, Func<string, byte[], CancellationToken, Task<byte[]>> Run)
{
    /// <summary>Runs a job on the thread pool. It never throws.</summary>
    internal async Task<JobFinished> RunAsync(OfferJob offer, CancellationToken stop)
    {
        try
        {
            return new JobFinished(
                offer.Epoch,
                await Task.Run(() => Run(offer.Kind, offer.Job, stop), stop),
                Failure: null,
                Width
            );
        }
        catch (Exception error)
        {
            return new JobFinished(offer.Epoch, Result: null, error.Message, Width);
        }
    }
}

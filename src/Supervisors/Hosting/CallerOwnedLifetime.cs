using Microsoft.Extensions.Hosting;

namespace SwarmActors.Supervisors.Hosting;

/// <summary>
/// Leaves Ctrl-C to the caller. The host's own handler would shut the actors down before the cars had braked.
/// </summary>
public sealed class CallerOwnedLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}

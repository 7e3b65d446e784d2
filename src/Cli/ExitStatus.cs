namespace SwarmActors.Cli;

internal static class ExitStatus
{
    public const int Done = 0;

    /// <summary>The run or the check failed: an at-fault contact, a divergence, a full disk.</summary>
    public const int Failed = 1;

    public const int BadInput = 2;
}

namespace SwarmActors.Agents;

public static class AkkaLog
{
    /// <summary>Whether every actor system is to write its log to standard error.</summary>
    public static bool IsWanted => Environment.GetEnvironmentVariable("SWARM_LOG") is not (null or "");
}

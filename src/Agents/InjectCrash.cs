using Akka.Actor;

namespace SwarmActors.Agents;

/// <summary>An injected fault: the actor that receives this throws, and its supervisor takes it from there.</summary>
public sealed record InjectCrash(int Tick, string Cause = "an injected crash") : INoSerializationVerificationNeeded
{
    public Exception ToException() => new InjectedFaultException(Cause);
}

public sealed class InjectedFaultException(string cause) : Exception(cause);

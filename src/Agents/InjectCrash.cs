using Akka.Actor;

namespace SwarmActors.Agents;

/// <summary>An injected fault: the actor that receives this throws, and its supervisor takes it from there.</summary>
public sealed record InjectCrash(int Tick) : INoSerializationVerificationNeeded
{
    public static Exception ToException() => new InjectedFaultException("an injected crash");
}

public sealed class InjectedFaultException(string cause) : Exception(cause);

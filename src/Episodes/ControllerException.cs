namespace SwarmActors.Episodes;

/// <summary>A controller has died, hung or sent what cannot be used. The message says which, and has no full stop.</summary>
internal sealed class ControllerException(string message) : Exception(message);

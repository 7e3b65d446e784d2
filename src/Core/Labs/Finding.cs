namespace SwarmActors.Core.Labs;

/// <summary>One result of checking a lab's devices.</summary>
/// <param name="Text">For a fault, its cause and its remedy.</param>
public sealed record Finding(string Topic, string Text, bool IsFault = false);

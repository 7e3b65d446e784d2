namespace SwarmActors.VirtualLab.Room;

/// <summary>The imperfections that the virtual lab simulates.</summary>
/// <param name="Loss">The share of packets that a radio misses.</param>
/// <param name="Delay">Seconds added to every packet's time on the air.</param>
/// <param name="Occlusion">The share of the time for which each body is hidden.</param>
/// <param name="Scatter">Metres from its start mark within which each car stands at first.</param>
public sealed record VirtualLabConditions(
    double Loss = 0,
    double Delay = 0,
    double Occlusion = 0,
    double Scatter = 0,
    int Seed = 1,
    int RosVersion = 2
);

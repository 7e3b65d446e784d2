namespace SwarmActors.Agents.Neighbourhood;

/// <summary>What the <see cref="TickBarrier"/> knows of one body's actor.</summary>
internal struct BodyStatus
{
    /// <summary>The tick of the request that it has not answered yet, or -1.</summary>
    public int AskedAt;

    /// <summary>Whether it has answered the newest round in time.</summary>
    public bool HasAnswered;

    /// <summary>Whether any round has reported its progress. After the first, only changes are reported.</summary>
    public bool HasReported;

    public Participation Participation;

    public DriverMemory Memory;
}

/// <summary>How a body takes part in the open round.</summary>
internal enum Participation : byte
{
    Asked,

    /// <summary>It is not asked, and that counts as a miss. A replay or a cluster imposes this.</summary>
    ImposedMiss,

    /// <summary>It is parked or off the floor. It is not asked, and that is no miss.</summary>
    Absent,
}

/// <summary>What becomes of the state of a car's behaviour and steering after a missed tick.</summary>
internal enum DriverMemory : byte
{
    /// <summary>If the car has missed a tick, it gets a new driver.</summary>
    Discarded,

    /// <summary>It answered the tick before in time, so it keeps its driver if its newest answer is only late.</summary>
    KeptIfLate,

    /// <summary>It was late once, and has kept its driver in the open round.</summary>
    Recovering,
}

namespace SwarmActors.Studies.Metrics;

/// <summary>The least, mean and greatest of samples that are evenly spaced in time. Each is null until there is one.</summary>
internal sealed class RunningStats
{
    private double _sum;
    private long _count;

    public double? Least { get; private set; }

    public double? Greatest { get; private set; }

    public double? Last { get; private set; }

    public double? Mean => _count == 0 ? null : _sum / _count;

    public void Add(double? sample)
    {
        if (sample is { } value)
        {
            _sum += value;
            _count++;
            Least = Math.Min(Least ?? value, value);
            Greatest = Math.Max(Greatest ?? value, value);
            Last = value;
        }
    }

    /// <summary>Adds 1 or 0, so that the mean is the share of the time for which a condition held.</summary>
    public void Add(bool holds) => Add(holds ? 1 : 0);
}

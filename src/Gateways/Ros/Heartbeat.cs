namespace SwarmActors.Gateways.Ros;

/// <summary>
/// Times the way to ROS and back. A WebSocket loses nothing, so a server that stalls would otherwise collect commands
/// unnoticed, and pass them on when they are stale. Times are seconds.
/// </summary>
internal sealed class Heartbeat
{
    public const double Period = 0.02;

    private readonly Queue<(int Number, double SentAt)> _out = [];
    private int _next;

    public double DueAt { get; private set; } = double.NegativeInfinity;

    /// <summary>Of the newest that came back; null until one has.</summary>
    public double? RoundTrip { get; private set; }

    public int Returned { get; private set; }

    public double LatenessAt(double now) => Math.Max(RoundTrip ?? 0, _out.TryPeek(out var oldest) ? now - oldest.SentAt : 0);

    public int Send(double now)
    {
        _out.Enqueue((++_next, now));
        DueAt = Math.Max(DueAt + Period, now + Period / 2);
        return _next;
    }

    /// <summary>ROS may drop one for a newer, and drops all until its subscription stands.</summary>
    public void Receive(int number, double now)
    {
        while (number <= _next && _out.TryPeek(out var oldest) && oldest.Number <= number)
        {
            RoundTrip = now - _out.Dequeue().SentAt;
            Returned++;
        }
    }
}

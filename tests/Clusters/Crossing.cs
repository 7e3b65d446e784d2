namespace SwarmActors.Tests.Clusters;

/// <summary>The scene of the cluster tests: two rows of cars change sides, by way of a goal in between, around the chair.</summary>
internal static class Crossing
{
    public const int Cars = 8;

    public static string Text(double speed = 0.6) =>
        $$"""
            name: crossing
            duration: 90
            wheelchair: {start: [0, -2.5], path: [[0, 2.5]], speed: 0.5}
            defaults: {speed: {{speed}}}
            cars:
            {{string.Join(
                '\n',
                from side in new[] { -1, 1 }
                from y in new[] { -1.8, -0.6, 0.6, 1.8 }
                select $"  - {{start: [{2.4 * side}, {y}], goals: [[{2 * side}, {y}], [{-2.4 * side}, {y}]]}}"
            )}}
            """;

    public static IEnumerable<(int Tick, int Car, string? Cause)> Noted(this IEnumerable<Frame> frames, DisruptionKind kind) =>
        from frame in frames
        from noted in frame.Notes.Circumstances.Disruptions
        where noted.Kind == kind
        select (frame.Tick, noted.Body, noted.Cause);

    /// <summary>For each car that was taken from a node: the ticks in a row, around then, in which nobody answered for it.</summary>
    public static List<(int Car, int From, int Ticks)> Outages(this List<Frame> frames, string node)
    {
        var missed = frames.Noted(DisruptionKind.Missed).Select(miss => (miss.Tick, miss.Car)).ToHashSet();
        return
        [
            .. frames
                .Noted(DisruptionKind.Orphaned)
                .Where(lost => lost.Cause!.StartsWith(node, StringComparison.Ordinal))
                .Select(lost => Around(lost.Tick, lost.Car)),
        ];

        (int, int, int) Around(int tick, int car)
        {
            var from = tick;
            var until = tick;
            while (missed.Contains((from - 1, car)))
                from--;

            while (missed.Contains((until, car)))
                until++;

            return (car, from, until - from);
        }
    }

    public static bool AllHaveArrived(this List<Frame> frames) =>
        frames.SelectMany(frame => frame.Notes.Progress).GroupBy(change => change.Car).Count(car => car.Last().Progress.Arrived)
        == Cars;

    /// <summary>Such as "a:4 b:4".</summary>
    public static string SharesAt(this List<Frame> frames, int tick)
    {
        var homes = new Homes(frames[0].Sent.Length);
        frames[..(tick + 1)].ForEach(homes.Note);
        return string.Join(' ', homes.Shares.Select(share => $"{share.Node}:{share.Cars}"));
    }
}

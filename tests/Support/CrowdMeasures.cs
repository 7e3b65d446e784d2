namespace SwarmActors.Tests.Support;

/// <summary>Measures of a group of cars.</summary>
internal static class CrowdMeasures
{
    public static List<Vec2> CarsAt(this Trace run, double seconds) =>
        [
            .. run.At(seconds)
                .States.Take(run.Scenario.Cars.Length)
                .Where((_, id) => !run.At(seconds).Notes.Absent.Contains(id))
                .Select(state => state.Position),
        ];

    public static Vec2 Mean(this IEnumerable<Vec2> vectors) => new(vectors.Average(v => v.X), vectors.Average(v => v.Y));

    public static List<double> NearestDistances(this List<Vec2> cars) =>
        [.. cars.Select((car, id) => cars.Where((_, other) => other != id).Min(other => (other - car).Length))];

    /// <summary>YAML for cars drawn in a square of this half side, at least this far apart.</summary>
    public static string Scatter(Random random, int count, double within, double apart, Func<string>? more = null)
    {
        var starts = new List<Vec2>();
        while (starts.Count < count)
        {
            if (random.Within(within) is var start && starts.All(other => (other - start).Length >= apart))
                starts.Add(start);
        }

        return $"cars=[{string.Join(", ", starts.Select(start => $"{{start: {start.Exactly()}{more?.Invoke()}}}"))}]";
    }

    public static Vec2 Within(this Random random, double limit) =>
        new Vec2(random.NextDouble() * 2 - 1, random.NextDouble() * 2 - 1) * limit;

    public static string Exactly(this Vec2 point) => $"[{point.X:R}, {point.Y:R}]";

    public static async Task<T[]> ForSeedsAsync<T>(int seeds, Func<int, Task<T>> measure)
    {
        var results = new T[seeds];
        await Parallel.ForAsync(0, seeds, async (index, _) => results[index] = await measure(index + 1));
        return results;
    }
}

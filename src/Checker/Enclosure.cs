namespace SwarmActors.Checker;

/// <summary>A car's position and size, in metres from the middle of the arena.</summary>
public readonly record struct CheckerDisc(double X, double Y, double Radius);

/// <summary>Finds whether some cars and the walls of an arena leave another car no way to its goal.</summary>
public sealed class Enclosure(double width, double height, IReadOnlyList<CheckerDisc> cars)
{
    /// <summary>
    /// Two things are joined if the opening between them is too narrow. A ring of such joins has the car on one side and its goal on the
    /// other if it crosses the line between them an odd number of times.
    /// </summary>
    /// <param name="leastOpening">The metres that the car needs to pass between two things.</param>
    public bool Separates((double X, double Y) car, (double X, double Y) goal, double leastOpening)
    {
        var way = new SweptSegment(car.X, car.Y, goal.X, goal.Y);
        var joins = JoinsNarrowerThan(leastOpening).ToList();

        // By car, and last for the walls: whether the joins that led there crossed the line an odd number of times.
        var isOdd = new bool?[cars.Count + 1];
        return Enumerable.Range(0, isOdd.Length).Any(start => isOdd[start] is null && HasOddRing(start, odd: false));

        bool HasOddRing(int at, bool odd)
        {
            if (isOdd[at] is { } before)
                return before != odd;

            isOdd[at] = odd;
            return joins.Exists(join =>
                (join.From == at || join.To == at)
                && HasOddRing(join.From == at ? join.To : join.From, odd ^ Cross(join.Line, way))
            );
        }
    }

    private static bool Cross(SweptSegment a, SweptSegment b) => Straddles(a, b) && Straddles(b, a);

    private static bool Straddles(SweptSegment ends, SweptSegment line) =>
        IsLeftOf(line, ends.FromX, ends.FromY) != IsLeftOf(line, ends.ToX, ends.ToY);

    private static bool IsLeftOf(SweptSegment line, double x, double y) =>
        (line.ToX - line.FromX) * (y - line.FromY) > (line.ToY - line.FromY) * (x - line.FromX);

    private IEnumerable<(int From, int To, SweptSegment Line)> JoinsNarrowerThan(double opening)
    {
        foreach (var (from, disc) in cars.Index())
        {
            CheckerDisc[] onWalls =
            [
                new(-width / 2, disc.Y, Radius: 0),
                new(width / 2, disc.Y, Radius: 0),
                new(disc.X, -height / 2, Radius: 0),
                new(disc.X, height / 2, Radius: 0),
            ];
            foreach (var (to, side) in cars.Index().Take(from).Concat(onWalls.Select(point => (cars.Count, point))))
            {
                var line = new SweptSegment(disc.X, disc.Y, side.X, side.Y);
                if (line.Length - disc.Radius - side.Radius < opening)
                    yield return (from, to, line);
            }
        }
    }
}

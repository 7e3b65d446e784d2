namespace SwarmActors.Checker;

/// <summary>A car's position and size, in metres from the middle of the arena.</summary>
public readonly record struct CheckerDisc(double X, double Y, double Radius);

/// <summary>Finds whether other cars and the walls of an arena shut a car in, so that it can reach no goal.</summary>
public sealed class Enclosure(double width, double height)
{
    /// <summary>Metres by which an opening must be wider than a car for it to count as a way out.</summary>
    public const double LeastSpare = 0.15;

    // Metres between centres. Cars that are further away leave a space that has goals of its own.
    private const double Near = 1;

    /// <summary>
    /// Two things are joined if the opening between them is too narrow. The car is shut in if such joins form a ring round it. A ring
    /// is round it if the ring crosses a ray from the car an odd number of times.
    /// </summary>
    public bool ShutsIn(CheckerDisc car, IEnumerable<CheckerDisc> others)
    {
        var near = others.Where(other => Distance(car, other) < Near).ToList();
        var joins = JoinsAmong(near, car).ToList();

        // By car, and last for the walls: whether the joins that led there crossed the ray an odd number of times.
        var isOdd = new bool?[near.Count + 1];
        return Enumerable.Range(0, isOdd.Length).Any(start => isOdd[start] is null && HasOddRing(start, odd: false));

        bool HasOddRing(int at, bool odd)
        {
            if (isOdd[at] is { } before)
                return before != odd;

            isOdd[at] = odd;
            return joins.Exists(join =>
                (join.From == at || join.To == at) && HasOddRing(join.From == at ? join.To : join.From, odd ^ join.CrossesRay)
            );
        }
    }

    private static double Distance(CheckerDisc a, CheckerDisc b) =>
        Math.Sqrt((a.X - b.X) * (a.X - b.X) + (a.Y - b.Y) * (a.Y - b.Y));

    // The ray runs along x, away from the nearer end wall. So a ring that follows the walls near the car does not cross it there.
    private static bool CrossesRay(CheckerDisc car, CheckerDisc a, CheckerDisc b) =>
        (a.Y - car.Y, b.Y - car.Y) is ( > 0, <= 0) or ( <= 0, > 0)
        && (a.X + (b.X - a.X) * (car.Y - a.Y) / (b.Y - a.Y) - car.X) * Math.CopySign(1, car.X) < 0;

    private IEnumerable<(int From, int To, bool CrossesRay)> JoinsAmong(List<CheckerDisc> near, CheckerDisc car)
    {
        foreach (var (from, disc) in near.Index())
        {
            var sides = near.Index()
                .Take(from)
                .Append((near.Count, new CheckerDisc(Math.CopySign(width / 2, disc.X), disc.Y, Radius: 0)))
                .Append((near.Count, new CheckerDisc(disc.X, Math.CopySign(height / 2, disc.Y), Radius: 0)));
            foreach (var (to, side) in sides)
            {
                if (Distance(disc, side) - disc.Radius - side.Radius < 2 * car.Radius + LeastSpare)
                    yield return (from, to, CrossesRay(car, disc, side));
            }
        }
    }
}

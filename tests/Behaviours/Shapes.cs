namespace SwarmActors.Tests.Behaviours;

/// <summary>Whether cars stand in a formation. None of this is shared with the behaviours.</summary>
internal static class Shapes
{
    public static bool IsFormed(string formation, List<Vec2> cars) =>
        formation switch
        {
            "circle" => IsCircle(cars, 4),
            "line" => IsLine(cars, 0.45),
            "grid" => IsGrid(cars, 3),
            _ => IsDispersed(cars),
        };

    public static bool IsCircle(List<Vec2> cars, double diameter)
    {
        var angles = cars.Select(car => (car - cars.Mean()).Angle).Order().ToList();
        var gaps = angles.Zip([.. angles.Skip(1), angles[0] + Math.Tau], (from, to) => to - from).ToList();
        return RadiusError(cars, diameter) < 0.03 && gaps.Max() / gaps.Min() < 1.15;
    }

    public static double RadiusError(List<Vec2> cars, double diameter) =>
        cars.Max(car => Math.Abs((car - cars.Mean()).Length - diameter / 2));

    public static bool IsLine(List<Vec2> cars, double spacing) =>
        cars.OrderBy(car => car.X)
            .Index()
            .All(car => (car.Item - cars.Mean() - Vec2.UnitX * (spacing * (car.Index - (cars.Count - 1) / 2.0))).Length < 0.05);

    public static bool IsGrid(List<Vec2> cars, double size)
    {
        int[] columns = cars.Count switch
        {
            3 => [2, 1],
            4 => [2, 2],
            6 => [2, 2, 2],
            12 => [3, 3, 3, 3],
            14 => [4, 4, 3, 3],
            16 => [4, 4, 4, 4],
            _ => [5, 5, 5, 5, 5],
        };
        var slots = columns
            .SelectMany(
                (rows, column) =>
                    Enumerable
                        .Range(0, rows)
                        .Select(row =>
                            new Vec2((double)column / (columns.Length - 1) - 0.5, rows == 1 ? 0 : (double)row / (rows - 1) - 0.5)
                            * size
                        )
            )
            .ToList();
        return slots.All(slot => cars.Any(car => (car - cars.Mean() - (slot - slots.Mean())).Length < 0.02));
    }

    public static bool IsDispersed(List<Vec2> cars)
    {
        var joined = new List<Vec2> { cars[0] };
        for (var i = 0; i < joined.Count; i++)
            joined.AddRange([.. cars.Except(joined).Where(car => (car - joined[i]).Length < 1.2)]);
        return joined.Count == cars.Count && cars.NearestDistances().All(distance => distance is >= 0.55 and <= 1);
    }
}

namespace SwarmActors.Checker;

/// <summary>A point's straight move from one tick to the next, past a shape that stands still.</summary>
internal readonly record struct SweptSegment(double FromX, double FromY, double ToX, double ToY)
{
    // Search iterations: enough to find the fraction of the step to within 1e-7.
    private const int Refinements = 40;

    public double Length => Math.Sqrt((ToX - FromX) * (ToX - FromX) + (ToY - FromY) * (ToY - FromY));

    /// <summary>
    /// Where the point first comes within <paramref name="radius"/> of the shape, even if it is clear again by the end.
    /// </summary>
    public (double X, double Y)? FirstTouch(CheckerShape shape, double radius)
    {
        if (shape.DistanceTo(ToX, ToY) - Length >= radius)
            return null;

        // The distance to a convex shape has one minimum along a line.
        var early = 0.0;
        var late = 1.0;
        for (var i = 0; i < Refinements; i++)
        {
            var third = (late - early) / 3;
            if (DistanceAt(shape, early + third) < DistanceAt(shape, late - third))
                late -= third;
            else
                early += third;
        }

        var clear = 0.0;
        var touching = DistanceAt(shape, 1) < radius ? 1 : late;
        if (DistanceAt(shape, touching) >= radius)
            return null;

        for (var i = 0; i < Refinements; i++)
        {
            var middle = (clear + touching) / 2;
            if (DistanceAt(shape, middle) < radius)
                touching = middle;
            else
                clear = middle;
        }

        return At(touching);
    }

    private (double X, double Y) At(double fraction) => (FromX + (ToX - FromX) * fraction, FromY + (ToY - FromY) * fraction);

    private double DistanceAt(CheckerShape shape, double fraction) => shape.DistanceTo(At(fraction).X, At(fraction).Y);
}

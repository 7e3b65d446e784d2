namespace SwarmActors.Checker;

/// <summary>A point's straight move from one tick to the next, past a shape that stands still.</summary>
internal readonly record struct SweptSegment(double FromX, double FromY, double ToX, double ToY)
{
    // Enough to narrow a share of the step down to 1e-7.
    private const int Refinements = 40;

    public double Length => Math.Sqrt((ToX - FromX) * (ToX - FromX) + (ToY - FromY) * (ToY - FromY));

    /// <summary>
    /// Where the point first comes within <paramref name="radius"/> of the shape, even if it is clear again by the end.
    /// </summary>
    public (double X, double Y)? FirstTouch(Fixture shape, double radius)
    {
        if (shape.DistanceTo(ToX, ToY) - Length >= radius)
            return null;

        // The distance to a convex shape has one minimum along a line.
        double early = 0,
            late = 1;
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
            (clear, touching) = DistanceAt(shape, middle) < radius ? (clear, middle) : (middle, touching);
        }

        return At(touching);
    }

    private (double X, double Y) At(double share) => (FromX + (ToX - FromX) * share, FromY + (ToY - FromY) * share);

    private double DistanceAt(Fixture shape, double share) => shape.DistanceTo(At(share).X, At(share).Y);
}

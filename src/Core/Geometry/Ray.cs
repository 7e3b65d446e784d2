namespace SwarmActors.Core.Geometry;

/// <summary>A half-line. Each method gives the metres along it to its first hit, or infinity for none.</summary>
/// <param name="Direction">A unit vector.</param>
internal readonly record struct Ray(Vec2 Origin, Vec2 Direction)
{
    /// <summary>It is 0 from inside the disc.</summary>
    public double ToDisc(Vec2 centre, double radius)
    {
        var offset = centre - Origin;
        var along = Direction.Dot(offset);
        var halfChordSquared = radius * radius - Direction.Cross(offset) * Direction.Cross(offset);
        if (halfChordSquared < 0)
            return double.PositiveInfinity;

        var halfChord = Math.Sqrt(halfChordSquared);
        return along + halfChord < 0 ? double.PositiveInfinity : Math.Max(0, along - halfChord);
    }

    public double ToSegment(Segment segment)
    {
        var side = segment.To - segment.From;
        var offset = segment.From - Origin;
        var sine = Direction.Cross(side);
        var distance = offset.Cross(side) / sine;

        // The tolerance keeps a ray from passing between two sides at their corner.
        return distance >= 0 && offset.Cross(Direction) / sine is >= -Vec2.Negligible and <= 1 + Vec2.Negligible
            ? distance
            : double.PositiveInfinity;
    }
}

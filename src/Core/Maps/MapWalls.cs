using System.Runtime.InteropServices;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Maps;

/// <summary>A map's edges, indexed in square buckets for distance queries. It is immutable, and so thread-safe.</summary>
internal sealed class MapWalls : IWalls
{
    private const int MaxBucketsAcross = 1024;

    [ThreadStatic]
    private static List<(Segment Edge, Clearance Clearance)>? _inRange;

    private readonly GridMap _map;
    private readonly double _bucketSize;
    private readonly List<Segment>?[,] _buckets;

    public MapWalls(GridMap map)
    {
        var size = new Vec2(map.Columns, map.Rows) * map.Cell;
        _map = map;
        _bucketSize = Math.Max(Math.Min(1, 10 * map.Cell), Math.Max(size.X, size.Y) / MaxBucketsAcross);
        _buckets = new List<Segment>?[(int)(size.X / _bucketSize) + 1, (int)(size.Y / _bucketSize) + 1];
        Floor = new Region(map.FromGrid(size / 2), new Shape(0, size / 2, map.Axis));
        foreach (var edge in map.Edges())
        {
            var (left, right, bottom, top) = BucketsAround(edge, 0);
            for (var x = left; x <= right; x++)
            {
                for (var y = bottom; y <= top; y++)
                    (_buckets[x, y] ??= []).Add(edge);
            }
        }
    }

    public Region Floor { get; }

    public double DistanceFrom(Vec2 point, double atMost)
    {
        var local = _map.ToGrid(point);
        var nearest = atMost;
        foreach (var (_, clearance) in InRange(local, Math.Abs(atMost)))
            nearest = Math.Min(nearest, clearance.Distance);
        return IsBlocked(local) ? -Math.Abs(nearest) : nearest;
    }

    public void FindNear(Vec2 point, double range, List<Clearance> found)
    {
        var local = _map.ToGrid(point);
        var edges = InRange(local, range);
        while (edges.Count > 0)
        {
            var nearest = 0;
            for (var i = 1; i < edges.Count; i++)
                nearest = edges[i].Clearance.Distance < edges[nearest].Clearance.Distance ? i : nearest;

            // The tangent to the nearest edge stands for every edge that lies wholly behind it.
            var (distance, away) = edges[nearest].Clearance;
            found.Add(new Clearance(distance, away.Rotate(_map.Axis)));
            var kept = 0;
            for (var i = 0; i < edges.Count; i++)
            {
                var inFront = Math.Max(away.Dot(edges[i].Edge.From - local), away.Dot(edges[i].Edge.To - local)) + distance;
                if (i != nearest && inFront > Vec2.Negligible)
                    edges[kept++] = edges[i];
            }

            edges.RemoveRange(kept, edges.Count - kept);
        }
    }

    public bool IsClear(Segment segment, double clearance)
    {
        var local = new Segment(_map.ToGrid(segment.From), _map.ToGrid(segment.To));
        if (IsBlocked(local.From) || IsBlocked(local.To))
            return false;

        // In pieces, so that a long diagonal looks only at the buckets along it.
        var pieces = (int)(local.Length / _bucketSize / 2) + 1;
        for (var i = 0; i < pieces; i++)
        {
            var (left, right, bottom, top) = BucketsAround(
                new Segment(local.At((double)i / pieces), local.At((i + 1.0) / pieces)),
                clearance
            );
            for (var x = left; x <= right; x++)
            {
                for (var y = bottom; y <= top; y++)
                {
                    if (_buckets[x, y] is { } edges && AnyWithin(edges, local, Math.Max(clearance, Vec2.Negligible)))
                        return false;
                }
            }
        }

        return true;
    }

    private static bool AnyWithin(List<Segment> edges, Segment segment, double distance)
    {
        foreach (var edge in edges)
        {
            if (edge.DistanceTo(segment) < distance)
                return true;
        }

        return false;
    }

    /// <summary>An edge that runs through several buckets is listed once for each.</summary>
    private List<(Segment Edge, Clearance Clearance)> InRange(Vec2 local, double range)
    {
        var found = _inRange ??= [];
        found.Clear();
        var (left, right, bottom, top) = BucketsAround(new Segment(local, local), range);
        for (var x = left; x <= right; x++)
        {
            for (var y = bottom; y <= top; y++)
            {
                foreach (var edge in CollectionsMarshal.AsSpan(_buckets[x, y]))
                {
                    var offset = local - edge.NearestTo(local);
                    if (offset.LengthSquared <= range * range)
                        found.Add((edge, Clearance.FromDisc(offset, radius: 0)));
                }
            }
        }

        return found;
    }

    private bool IsBlocked(Vec2 local) =>
        _map.IsBlocked((int)Math.Floor(local.X / _map.Cell), (int)Math.Floor(local.Y / _map.Cell));

    private (int Left, int Right, int Bottom, int Top) BucketsAround(Segment segment, double margin)
    {
        var (from, to) = segment;
        return (
            Bucket(Math.Min(from.X, to.X) - margin, 0),
            Bucket(Math.Max(from.X, to.X) + margin, 0),
            Bucket(Math.Min(from.Y, to.Y) - margin, 1),
            Bucket(Math.Max(from.Y, to.Y) + margin, 1)
        );

        int Bucket(double metres, int dimension) => Math.Clamp((int)(metres / _bucketSize), 0, _buckets.GetLength(dimension) - 1);
    }
}

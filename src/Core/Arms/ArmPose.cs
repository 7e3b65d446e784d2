using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Arms;

/// <summary>An arm with an angle at each joint, and where that puts its links.</summary>
public sealed class ArmPose
{
    private readonly double[] _angles;
    private readonly double[] _headings;
    private readonly Segment[] _segments;

    public ArmPose(ImmutableArray<Link> links, Vec2 root, IEnumerable<double> angles)
    {
        Links = links;
        Root = root;
        _angles = [.. angles];
        _headings = new double[links.Length];
        _segments = new Segment[links.Length];
        UpdateSegments(first: 0);
    }

    public ImmutableArray<Link> Links { get; }

    public Vec2 Root { get; }

    public IReadOnlyList<double> Angles => _angles;

    /// <summary>Each link, from its joint to its end.</summary>
    public IReadOnlyList<Segment> Segments => _segments;

    /// <summary>The links that have no child link.</summary>
    public IEnumerable<int> Tips => Enumerable.Range(0, Links.Length).Where(link => Links.All(other => other.Parent != link));

    public static ArmPose AtStart(ImmutableArray<Link> links, Vec2 root) => new(links, root, links.Select(link => link.Angle));

    /// <summary>The pose of an arm whose links were tracked.</summary>
    public static ArmPose Tracked(ImmutableArray<Link> links, ImmutableArray<BodyState> states) =>
        new(
            links,
            states[0].Position - Vec2.FromAngle(states[0].Heading) * (links[0].Length / 2),
            links.Select(
                (link, id) =>
                {
                    // Of the angles a whole turn apart, the one nearest the middle of the joint's range.
                    var middle = (link.Limits?.X + link.Limits?.Y) / 2 ?? 0;
                    return middle
                        + PortableMath.Wrap(
                            states[id].Heading - (link.Parent is { } parent ? states[parent].Heading : 0) - middle
                        );
                }
            )
        );

    /// <summary>A link as a body, at rest: its middle and its direction.</summary>
    public BodyState StateOf(int link) => new(_segments[link].At(0.5), PortableMath.Wrap(_headings[link]), Vec2.Zero);

    /// <summary>A link as a body that was at <paramref name="before"/> one step ago.</summary>
    public BodyState StateOf(int link, Vec2 before, double dt) =>
        StateOf(link) with
        {
            Velocity = (StateOf(link).Position - before) / dt,
        };

    public void SetAngle(int joint, double angle)
    {
        _angles[joint] = angle;
        UpdateSegments(first: joint);
    }

    private void UpdateSegments(int first)
    {
        for (var id = first; id < Links.Length; id++)
        {
            var (from, heading) = Links[id].Parent is { } parent ? (_segments[parent].To, _headings[parent]) : (Root, 0);
            _headings[id] = heading + _angles[id];
            _segments[id] = new Segment(from, from + Vec2.FromAngle(_headings[id]) * Links[id].Length);
        }
    }
}

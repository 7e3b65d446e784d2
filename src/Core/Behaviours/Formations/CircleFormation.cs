using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Behaviours.Formations;

internal sealed class CircleFormation(BehaviourContext context) : Formation(context, context.IsOn(Release))
{
    // Of Sugihara and Suzuki's rule: its speed, and the tolerance δ on the diameter.
    private const double Creep = 0.1;
    private const double Tolerance = 0.05;

    private static readonly ChoiceParameter Rule = new("rule", ["even", "sugihara-suzuki"]);
    private static readonly NumberParameter Diameter = new("diameter", 4, 0.1, 1000);
    private static readonly ChoiceParameter Rounding = ChoiceParameter.Flag("rounding", true);
    private static readonly ChoiceParameter Release = ChoiceParameter.Flag("release", true);

    private readonly bool _even = context.ValueOf(Rule) == "even";
    private readonly bool _rounding = context.IsOn(Rounding);
    private readonly double _diameter = context.ValueOf(Diameter);

    public static BehaviourModel Model { get; } =
        new("circle", [Rule, Diameter, Rounding, Release, Resize], c => new CircleFormation(c)) { Fit = Fit };

    protected override Vec2 Shape(PeerGroup group, Controls controls)
    {
        var diameter = Math.Max(_diameter + 2 * controls.Expanded, Math.Min(_diameter, LeastDiameter(group.Count, LeastPitch)));
        var fromCentre = group.Here - group.Centroid;
        var radial = fromCentre.Unit() * (Gain * (diameter / 2 - fromCentre.Length));
        return _even
            ? radial + fromCentre.Left() * (Gain * AngleToSlot(group))
            : SugiharaSuzuki(group, diameter) + (_rounding ? radial : Vec2.Zero);
    }

    private static double LeastDiameter(int cars, double pitch) => cars < 2 ? 0 : pitch / PortableMath.SinCos(Math.PI / cars).Sin;

    private static string? Fit(FormationRoom room)
    {
        var diameter = room.Settings.ValueOf(Diameter);
        var least = LeastDiameter(room.Cars, LeastPitchOf(room.Radius));
        return diameter < least
            ? $"{room.Cars} cars need a circle of {Math.Ceiling(least * 100) / 100} m, and its diameter is {diameter}. Raise diameter, or use fewer cars"
            : room.Holds(new Vec2(diameter, diameter), "Lower diameter");
    }

    /// <summary>Slots are evenly spaced in the cars' present order, and turned to where the cars already are.</summary>
    private static double AngleToSlot(PeerGroup group)
    {
        var lags = group
            .Members.Select(member => (Member: member, (group[member] - group.Centroid).Angle))
            .OrderBy(car => car.Angle)
            .Select((car, rank) => (car.Member, Lag: car.Angle - Math.Tau * rank / group.Count))
            .ToList();
        return PortableMath.Wrap(
            lags.Aggregate(0.0, (sum, car) => sum + car.Lag) / group.Count - lags.Find(car => car.Member == group.Me).Lag
        );
    }

    private static Vec2 SugiharaSuzuki(PeerGroup group, double diameter)
    {
        var peers = group.ToPeers.ToList();
        var farthest = peers.Find(peer => peer.LengthSquared == peers[^1].LengthSquared);
        var direction =
            farthest.Length > diameter ? farthest
            : farthest.Length < diameter - Tolerance ? -farthest
            : -peers[0];
        return direction.Unit() * Creep;
    }
}

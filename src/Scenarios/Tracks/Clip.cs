using SwarmActors.Core.Bodies;
using SwarmActors.Core.Scripts;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Scenarios.Tracks;

/// <summary>Everyone who was recorded together, on one clock.</summary>
public sealed record Clip(string File, ImmutableArray<Walk> Walks)
{
    // m/s. People walk between the first two. Nobody does at the third, but a file in centimetres seems to.
    private const double Slow = 0.5;
    private const double Fast = 2;
    private const double Impossible = 10;

    // Seconds.
    private const double Longest = 3600;

    // CITR keeps a clip's cart in a second file, whose name has the one in place of the other.
    private const string OfPeople = "_ped_";
    private const string OfCart = "_veh_";

    public IEnumerable<Walk> People => Walks.Where(walk => walk.Kind == BodyKind.Person);

    /// <summary>m/s: the median over its people of the speed that each keeps up, or beats, for a quarter of their time.</summary>
    public double WalkingSpeed =>
        Quantile(
            People
                .Where(walk => walk.Points.Length > 1)
                .Select(walk => Quantile(walk.Points.Select(point => walk.Line.VelocityAt(point.Time, reach: 0.5).Length), 0.75)),
            0.5
        );

    /// <summary>A clip for each file, but that a cart's file joins its people's.</summary>
    public static List<Clip> ReadAll(IEnumerable<string> paths, TrackFormat format, Problems problems) =>
        [
            .. paths
                .Select(path => Twin(path, OfCart, OfPeople) ?? path)
                .Distinct()
                .Select(path => Read(path, format, new Location(path), problems))
                .OfType<Clip>(),
        ];

    /// <summary>Null after saying what is wrong.</summary>
    internal static Clip? Read(string path, TrackFormat format, Location blame, Problems problems)
    {
        var file = new TrackFile(path, format, problems);
        if (
            file.Read(blame) is not { } walks
            || (Twin(path, OfPeople, OfCart) is { } other ? new TrackFile(other, format, problems).Read(blame) : [])
                is not { } carts
        )
        {
            return null;
        }

        var clip = new Clip(path, [.. walks, .. carts]);
        var speed = clip.WalkingSpeed;
        var errors = problems.Errors;
        if (!clip.People.Any())
        {
            problems.Error(new Location(path), "there are no people in it. Give the file that has their tracks.");
        }
        else if (clip.Walks.FirstOrDefault(walk => walk.Line.End - walk.Line.Start > Longest) is { } endless)
        {
            problems.Error(
                new Location(path),
                $"the track of {endless.Id} lasts over an hour. Check its frames or times, and the rate."
            );
        }
        else if (speed > Impossible)
        {
            problems.Error(
                new Location(path),
                $"read {(file.HasUnit ? "so" : "as metres")}, its people walk at {speed:0} m/s. Give its unit, such as {format.Spelt("unit", "cm")}, and check its rate."
            );
        }
        else if (speed is < Slow or > Fast)
        {
            problems.Warn(
                new Location(path),
                $"its people walk at {speed:0.00} m/s, and most do at 0.7 to 1.5. Check its rate and its unit."
            );
        }

        return problems.Errors == errors ? clip : null;
    }

    private static double Quantile(IEnumerable<double> values, double share) =>
        values.Order().ToList() is [_, ..] sorted ? sorted[(int)(share * sorted.Count)] : 0;

    private static string? Twin(string path, string part, string replacement) =>
        Path.GetFileName(path).Contains(part, StringComparison.Ordinal)
        && Path.Combine(
            Path.GetDirectoryName(path) ?? "",
            Path.GetFileName(path).Replace(part, replacement, StringComparison.Ordinal)
        )
            is var twin
        && System.IO.File.Exists(twin)
            ? twin
            : null;
}

using SwarmActors.Core.Bodies;
using SwarmActors.Core.Scripts;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Scenarios.Tracks;

/// <summary>The tracks of everyone in one recording, on a common clock.</summary>
public sealed record TrackRecording(string File, ImmutableArray<Walk> Walks)
{
    // The usual range of walking speeds, in m/s.
    private const double MinWalkingSpeed = 0.5;

    private const double MaxWalkingSpeed = 2;

    // m/s. Nobody walks this fast, but a file in centimetres appears to.
    private const double ImplausibleSpeed = 10;

    // The longest plausible track.
    private const double MaxTrackSeconds = 3600;

    // CITR keeps a clip's cart in a second file, whose name differs only in this part.
    private const string PeopleFileTag = "_ped_";
    private const string CartFileTag = "_veh_";

    public IEnumerable<Walk> People => Walks.Where(walk => walk.Kind == BodyKind.Person);

    /// <summary>m/s: the median over its people of the speed that each keeps up, or beats, for a quarter of their time.</summary>
    public double WalkingSpeed =>
        Quantile(
            People
                .Where(walk => walk.Points.Length > 1)
                .Select(walk => Quantile(walk.Points.Select(point => walk.Line.VelocityAt(point.Time, reach: 0.5).Length), 0.75)),
            0.5
        );

    /// <summary>A clip for each file, except that a cart's file is merged with its people's.</summary>
    public static List<TrackRecording> ReadAll(IEnumerable<string> paths, TrackFormat format, Problems problems) =>
        [
            .. paths
                .Select(path => SiblingFile(path, CartFileTag, PeopleFileTag) ?? path)
                .Distinct()
                .Select(path => Read(path, format, new SourceLocation(path), problems))
                .OfType<TrackRecording>(),
        ];

    /// <summary>Null after reporting an error.</summary>
    internal static TrackRecording? Read(string path, TrackFormat format, SourceLocation errorAt, Problems problems)
    {
        var file = new TrackFileReader(path, format, problems);
        if (
            file.Read(errorAt) is not { } walks
            || (
                SiblingFile(path, PeopleFileTag, CartFileTag) is { } other
                    ? new TrackFileReader(other, format, problems).Read(errorAt)
                    : []
            )
                is not { } carts
        )
        {
            return null;
        }

        var clip = new TrackRecording(path, [.. walks, .. carts]);
        var speed = clip.WalkingSpeed;
        var errors = problems.Errors;
        if (!clip.People.Any())
        {
            problems.Error(new SourceLocation(path), "there are no people in it. Give the file that has their tracks.");
        }
        else if (clip.Walks.FirstOrDefault(walk => walk.Line.End - walk.Line.Start > MaxTrackSeconds) is { } tooLong)
        {
            problems.Error(
                new SourceLocation(path),
                $"the track of {tooLong.Id} lasts over an hour. Check its frames or times, and the rate."
            );
        }
        else if (speed > ImplausibleSpeed)
        {
            problems.Error(
                new SourceLocation(path),
                $"read {(file.HasUnit ? "so" : "as metres")}, its people walk at {speed:0} m/s. Give its unit, such as {format.FormatOption("unit", "cm")}, and check its rate."
            );
        }
        else if (speed is < MinWalkingSpeed or > MaxWalkingSpeed)
        {
            problems.Warn(
                new SourceLocation(path),
                $"its people walk at {speed:0.00} m/s, and most do at 0.7 to 1.5. Check its rate and its unit."
            );
        }

        return problems.Errors == errors ? clip : null;
    }

    private static double Quantile(IEnumerable<double> values, double share) =>
        values.Order().ToList() is [_, ..] sorted ? sorted[(int)(share * sorted.Count)] : 0;

    private static string? SiblingFile(string path, string part, string replacement) =>
        Path.GetFileName(path).Contains(part, StringComparison.Ordinal)
        && Path.Combine(
            Path.GetDirectoryName(path) ?? "",
            Path.GetFileName(path).Replace(part, replacement, StringComparison.Ordinal)
        )
            is var sibling
        && System.IO.File.Exists(sibling)
            ? sibling
            : null;
}

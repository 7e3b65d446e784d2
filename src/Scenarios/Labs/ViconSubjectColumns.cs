using SwarmActors.Core.Tracking;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Scenarios.Labs;

/// <summary>The columns of one body or marker in a Vicon export.</summary>
/// <param name="Columns">Three of position, then three of a rotation vector or four of a quaternion, if there is one.</param>
internal sealed record ViconSubjectColumns(string Name, ImmutableArray<int> Columns, double Metres, double Radians)
{
    private static readonly string[] Prefixes = ["Global Angle (Quaternion) ", "Global Angle "];

    /// <summary>Null for a group of columns that holds no position, such as a force or a joint's angle.</summary>
    public static ViconSubjectColumns? In(string title, TableCell[] axes, TableCell[] units, Range group, Problems problems)
    {
        if ((Find("tx", "ty", "tz") ?? Find("x", "y", "z")) is not { } position)
            return null;
        var rotation = Find("rx", "ry", "rz", "rw") ?? Find("rx", "ry", "rz") ?? [];
        if (rotation is [] && (Find("rx") ?? Find("ry") ?? Find("rz")) is [var lone])
            problems.Error(axes[lone].At, $"{title} lacks one of the columns RX, RY and RZ. Export it again.");
        var metres = LengthUnits.MetresIn(UnitOf(position[0]));
        double? radians =
            rotation.Length != 3 || UnitOf(rotation[0]) == "rad" ? 1
            : UnitOf(rotation[0]) == "deg" ? Math.PI / 180
            : null;
        if (metres is { } length && radians is { } angle)
            return new ViconSubjectColumns(NameIn(title), [.. position, .. rotation], length, angle);

        if (axes[position[0]].Is("tx"))
        {
            problems.Error(
                axes[position[0]].At,
                $"the units of {title} are missing from the row below. Give mm, cm or m, and rad or deg."
            );
        }
        return null;

        string? UnitOf(int column) => units.ElementAtOrDefault(column).Text?.ToLowerInvariant();

        int[]? Find(params string[] wanted)
        {
            var within = Enumerable.Range(0, axes.Length).Take(group);
            var found = Array.ConvertAll(wanted, axis => within.FirstOrDefault(column => axes[column].Is(axis), -1));
            return found.Contains(-1) ? null : found;
        }
    }

    /// <summary>Empty cells mean that it was hidden.</summary>
    public RawPose PoseIn(TableCell[] row, double time, Problems problems)
    {
        var cells = Columns.Select(row.ElementAtOrDefault).ToList();
        foreach (var cell in cells.Where(cell => cell.Text is not (null or "") && !cell.Is("nan") && cell.Number is null))
        {
            problems.Error(
                cell.At,
                $"\"{cell.Text}\" is not a number. Give one, or leave the cell empty where {Name} was hidden."
            );
        }

        var values = cells.ConvertAll(cell => cell.Text is null ? double.NaN : cell.Number ?? double.NaN);
        Attitude? attitude = values[3..] switch
        {
            [var x, var y, var z] => Attitude.FromHelical(new Vec3(x, y, z) * Radians),
            [var x, var y, var z, var w] => Attitude.FromQuaternion(new Vec3(x, y, z), w),
            _ => null,
        };
        return new RawPose(Name, time, new Vec3(values[0], values[1], values[2]) * Metres, attitude);
    }

    // Tracker calls the object "car" "Global Angle car:car".
    private static string NameIn(string title)
    {
        var name = title[
            (Array.Find(Prefixes, prefix => title.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))?.Length ?? 0)..
        ];
        return name.Split(':') is [var subject, var segment] && subject == segment ? subject : name;
    }
}

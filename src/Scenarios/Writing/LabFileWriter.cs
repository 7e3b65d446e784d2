using SwarmActors.Core.Labs;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Scenarios.Reading;
using SwarmActors.Scenarios.Yaml;
using YamlDotNet.Core;
using YamlDotNet.Core.Tokens;
using static SwarmActors.Scenarios.Yaml.YamlNodes;

namespace SwarmActors.Scenarios.Writing;

/// <summary>Writes a lab file again with what a calibration has found. Its other settings and its comments are kept.</summary>
public static class LabFileWriter
{
    // These describe a subject and not a radio, so they go with it to another car.
    private static readonly string[] SubjectKeys = ["subject", "offset", "heading_deg", "radius", "max_accel"];

    /// <param name="lab">The file's cars in their order, each with the subject that answers to its address.</param>
    /// <param name="calibrated">The cars whose offsets and calibrations are new.</param>
    /// <param name="path">Where the text will be saved.</param>
    public static string Write(LabFile file, LabSpec lab, IReadOnlyCollection<LabCar> calibrated, string path)
    {
        var root = (MapNode)YamlParser.ParseFile(file.Text, file.Path, new Problems())!;
        var cars = ((ListNode)root["cars"]!).Items.Cast<MapNode>().ToList();
        var comments = CommentsIn(file.Text);
        var entries = root.Entries.OrderBy(entry => entry.At.Line).ToList();
        return string.Concat(
            entries.Select(
                (entry, i) => CommentsUpTo(i + 1 < entries.Count ? LastLineOf(entry.Value) : int.MaxValue) + Entry(entry)
            )
        );

        string Entry(MapEntry entry) =>
            entry.Is("cars")
                ? $"cars:\n{string.Concat(lab.Cars.Select((car, index) => Block(Car(car, index))))}"
                : YamlWriter.Write(Map((entry.Key, entry.Is("radio") ? Radio((MapNode)entry.Value) : entry.Value)));

        string CommentsUpTo(int line)
        {
            var text = "";
            while (comments.TryPeek(out var comment) && comment.Start.Line <= line)
                text += $"# {comments.Dequeue().Value}\n";
            return text;
        }

        MapNode Car(LabCar car, int index)
        {
            var node = cars[index];
            var owner = file.Lab.Cars.Index().First(each => each.Item.Body.Subject == car.Body.Subject).Index;
            if (owner != index)
            {
                node = SubjectKeys.Aggregate(With(node, "calibration", null), (sofar, key) => With(sofar, key, cars[owner][key]));
                node = With(node, "subject", Scalar(car.Body.Subject));
            }

            if (calibrated.FirstOrDefault(each => each.Name == car.Name) is not { Body: var body, Calibration: { } calibration })
                return node;

            node = With(node, "offset", List([Number(Math.Round(body.Offset.X, 3)), Number(Math.Round(body.Offset.Y, 3))]));
            node = With(node, "heading_deg", Number(Math.Round(double.RadiansToDegrees(body.HeadingOffset), 1)));
            return With(node, "calibration", CalibrationSettings.Write(calibration));
        }

        // A port such as ./radio is relative to the file.
        MapNode Radio(MapNode radio) =>
            FolderOf(path) != FolderOf(file.Path) && file.Lab.Radio is { TcpPort: null, Port: var port } && port.Contains('/')
                ? With(radio, "port", Scalar(Path.GetFullPath(port)))
                : radio;
    }

    private static string? FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path));

    private static MapNode With(MapNode map, string key, YamlNode? value) =>
        map with
        {
            Entries = [.. map.Entries.Where(entry => !entry.Is(key)), .. Map((key, value)).Entries],
        };

    private static string Block(MapNode car) =>
        string.Concat(
            car.Entries.Select((entry, i) => $"{(i == 0 ? "  - " : "    ")}{YamlWriter.Write(Map((entry.Key, entry.Value)))}")
        );

    private static int LastLineOf(YamlNode node) =>
        node switch
        {
            MapNode map => map.Entries.Select(entry => LastLineOf(entry.Value)).Append(map.At.Line).Max(),
            ListNode list => list.Items.Select(LastLineOf).Append(list.At.Line).Max(),
            _ => node.At.Line,
        };

    private static Queue<Comment> CommentsIn(string text)
    {
        Queue<Comment> comments = [];
        for (var scanner = new Scanner(new StringReader(text), skipComments: false); scanner.MoveNext();)
        {
            if (scanner.Current is Comment comment)
                comments.Enqueue(comment);
        }

        return comments;
    }
}

using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using SwarmActors.Core.Viewing;

namespace SwarmActors.Recording.Export.Mcap;

/// <summary>The messages that Foxglove draws, which it knows by these records' names and fields.</summary>
internal static class Foxglove
{
    public static JsonSerializerOptions Json { get; } =
        new(JsonSerializerOptions.Default) { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    /// <summary>In the small part of JSON Schema that Foxglove reads: one type for each field, and no references.</summary>
    public static JsonObject SchemaOf(Type type)
    {
        var info = Json.GetTypeInfo(type);
        return info.Kind switch
        {
            JsonTypeInfoKind.Object => new()
            {
                ["type"] = "object",
                ["properties"] = new JsonObject(
                    info.Properties.Select(field => KeyValuePair.Create(field.Name, (JsonNode?)SchemaOf(field.PropertyType)))
                ),
            },
            JsonTypeInfoKind.Enumerable => new() { ["type"] = "array", ["items"] = SchemaOf(info.ElementType!) },
            _ => new()
            {
                ["type"] =
                    type == typeof(string) ? "string"
                    : type == typeof(bool) ? "boolean"
                    : type == typeof(double) ? "number"
                    : "integer",
            },
        };
    }
}

internal readonly record struct Time(long Sec, long Nsec)
{
    public static Time Of(long nanoseconds) => new(nanoseconds / 1_000_000_000, nanoseconds % 1_000_000_000);
}

internal sealed record PoseInFrame(Time Timestamp, string FrameId, Pose Pose);

internal sealed record FrameTransform(
    Time Timestamp,
    string ParentFrameId,
    string ChildFrameId,
    Xyz Translation,
    Quaternion Rotation
);

internal sealed record FrameTransforms(FrameTransform[] Transforms);

internal sealed record SceneUpdate(Deletion[] Deletions, Entity[] Entities);

/// <param name="Type">1 deletes every entity of the topic.</param>
internal sealed record Deletion(Time Timestamp, int Type = 1, string Id = "");

/// <param name="FrameLocked">It follows its frame, so it is sent once and not in every tick.</param>
internal sealed record Entity(Time Timestamp, string FrameId, string Id, Time Lifetime = default, bool FrameLocked = true)
{
    public Label[] Metadata { get; init; } = [];

    public Arrow[] Arrows { get; init; } = [];

    public Block[] Cubes { get; init; } = [];

    public Block[] Spheres { get; init; } = [];

    public Cylinder[] Cylinders { get; init; } = [];

    public Lines[] Lines { get; init; } = [];

    public Caption[] Texts { get; init; } = [];

    // Foxglove expects every list, and these two stay empty.
    public Block[] Triangles { get; init; } = [];

    public Block[] Models { get; init; } = [];
}

internal sealed record Label(string Key, string Value);

internal sealed record Arrow(
    Pose Pose,
    double ShaftLength,
    double ShaftDiameter,
    double HeadLength,
    double HeadDiameter,
    Rgba Color
);

internal sealed record Block(Pose Pose, Xyz Size, Rgba Color);

internal sealed record Cylinder(Pose Pose, Xyz Size, Rgba Color, double BottomScale = 1, double TopScale = 1);

/// <param name="Type">2 takes the points in pairs.</param>
internal sealed record Lines(
    Pose Pose,
    double Thickness,
    Xyz[] Points,
    Rgba Color,
    Rgba[] Colors,
    int[] Indices,
    int Type = 2,
    bool ScaleInvariant = false
);

internal sealed record Caption(
    Pose Pose,
    string Text,
    double FontSize,
    Rgba Color,
    bool Billboard = true,
    bool ScaleInvariant = false
);

using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using SwarmActors.Core.Viewing;

namespace SwarmActors.Recording.Export.Mcap;

/// <summary>
/// The JSON options and schemas for Foxglove's messages. Foxglove recognises a message by its record's name and fields.
/// </summary>
internal static class Foxglove
{
    public static JsonSerializerOptions Json { get; } =
        new(JsonSerializerOptions.Default) { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    /// <summary>
    /// A type's schema, in the subset of JSON Schema that Foxglove reads: one type for each field, and no references.
    /// </summary>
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

/// <summary>A Foxglove timestamp.</summary>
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

/// <param name="Pose">The lidar's, in its frame.</param>
internal sealed record LaserScan(
    Time Timestamp,
    string FrameId,
    Pose Pose,
    double StartAngle,
    double EndAngle,
    double[] Ranges,
    double[] Intensities
);

internal sealed record SceneUpdate(SceneEntityDeletion[] Deletions, SceneEntity[] Entities);

/// <param name="Type">1 deletes every entity of the topic.</param>
internal sealed record SceneEntityDeletion(Time Timestamp, int Type = 1, string Id = "");

/// <param name="FrameLocked">Whether it follows its frame, so that it is sent once and not in every tick.</param>
internal sealed record SceneEntity(Time Timestamp, string FrameId, string Id, Time Lifetime = default, bool FrameLocked = true)
{
    public MetadataEntry[] Metadata { get; init; } = [];

    public ArrowPrimitive[] Arrows { get; init; } = [];

    public BoxPrimitive[] Cubes { get; init; } = [];

    public BoxPrimitive[] Spheres { get; init; } = [];

    public CylinderPrimitive[] Cylinders { get; init; } = [];

    public Lines[] Lines { get; init; } = [];

    public TextPrimitive[] Texts { get; init; } = [];

    // Foxglove expects every list, and these two stay empty.
    public BoxPrimitive[] Triangles { get; init; } = [];

    public BoxPrimitive[] Models { get; init; } = [];
}

internal sealed record MetadataEntry(string Key, string Value);

internal sealed record ArrowPrimitive(
    Pose Pose,
    double ShaftLength,
    double ShaftDiameter,
    double HeadLength,
    double HeadDiameter,
    Rgba Color
);

internal sealed record BoxPrimitive(Pose Pose, Xyz Size, Rgba Color);

internal sealed record CylinderPrimitive(Pose Pose, Xyz Size, Rgba Color, double BottomScale = 1, double TopScale = 1);

/// <summary>Foxglove's line primitive.</summary>
/// <param name="Type">2 draws a separate line for each pair of points.</param>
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

internal sealed record TextPrimitive(
    Pose Pose,
    string Text,
    double FontSize,
    Rgba Color,
    bool Billboard = true,
    bool ScaleInvariant = false
);

using System.Text.Json;
using System.Text.Json.Serialization;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Dashboard.Views;

/// <summary>
/// The JSON format of the page's messages. A point is a pair of numbers, and NaN or infinity is written as null.
/// </summary>
internal static class PageJson
{
    public static JsonSerializerOptions Options { get; } =
        new(JsonSerializerDefaults.Web)
        {
            Converters =
            {
                new Vec2Converter(),
                new RoundedDoubleConverter(),
                new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false),
            },
            RespectNullableAnnotations = true,
        };

    public static byte[] Of(object message) => JsonSerializer.SerializeToUtf8Bytes(message, Options);

    public static byte[] Notice(string text) => Of(new { type = "notice", text });

    private sealed class RoundedDoubleConverter : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
                writer.WriteNumberValue(Math.Round(value, 4));
            else
                writer.WriteNullValue();
        }
    }

    private sealed class Vec2Converter : JsonConverter<Vec2>
    {
        public override Vec2 Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonSerializer.Deserialize<double[]>(ref reader, options) is [var x, var y]
                ? new Vec2(x, y)
                : throw new JsonException("A point is two numbers.");

        public override void Write(Utf8JsonWriter writer, Vec2 value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, (double[])[value.X, value.Y], options);
    }
}

using System.Text.Json;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Dashboard.Views;

/// <summary>A message from the page. <see cref="Do"/> says which of the other fields it has.</summary>
internal sealed record PageRequest(string Do)
{
    public int? Car { get; init; }

    public int Index { get; init; }

    public Vec2 Point { get; init; }

    public double Value { get; init; }

    public double Rotate { get; init; }

    public double Expand { get; init; }

    public string? Name { get; init; }

    public string? Key { get; init; }

    public FaultKind Fault { get; init; }

    /// <summary>Returns null if the text is not a valid request.</summary>
    public static PageRequest? Read(string text)
    {
        try
        {
            return JsonSerializer.Deserialize<PageRequest>(text, PageJson.Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

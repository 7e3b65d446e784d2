using SwarmActors.Core.Bodies;

namespace SwarmActors.Core.Viewing;

/// <summary>Assigns a display colour to each body.</summary>
public static class Livery
{
    // After Okabe and Ito's palette, whose colours stay apart for colour-blind readers.
    private static readonly (string Name, string Hex)[] Named =
    [
        ("blue", "#0072B2"),
        ("red", "#D55E00"),
        ("green", "#009E73"),
        ("pink", "#CC79A7"),
        ("orange", "#E69F00"),
        ("cyan", "#56B4E9"),
        ("purple", "#7B5BB6"),
        ("yellow", "#B8A800"),
        ("brown", "#8C510A"),
        ("navy", "#1B2A6B"),
        ("lime", "#7FBC41"),
        ("magenta", "#C51B7D"),
    ];

    /// <summary>Each body's colour as #RRGGBB, by id. A car that is named for a colour has it to itself.</summary>
    public static ImmutableArray<string> For(ImmutableArray<Body> bodies)
    {
        var spare = Named.ExceptBy(bodies.Select(body => body.Name), colour => colour.Name).DefaultIfEmpty(Named[0]).ToArray();
        var next = 0;
        return ImmutableArray.CreateRange(bodies, body => body.Kind switch
            {
                BodyKind.Car => Array.Find(Named, colour => colour.Name == body.Name).Hex ?? spare[next++ % spare.Length].Hex,
                BodyKind.Obstacle or BodyKind.Person => "#8C8C8C",
                BodyKind.Arm => "#5A4A78",
                BodyKind.Predator => "#B2182B",
                _ => "#333333",
            });
    }
}

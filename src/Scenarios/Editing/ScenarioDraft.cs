using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Editing;

/// <summary>The result of an edit.</summary>
/// <param name="Draft">Null if it was refused.</param>
/// <param name="Notice">Why it was refused, or what else it changed.</param>
public sealed record EditResult(ScenarioDraft? Draft, string? Notice);

/// <summary>
/// A scenario that is being edited. An edit changes the YAML document, which is then written and read again like any file. So the
/// scenario that is shown is the one that the saved text gives, and every setting that no edit touches is kept.
/// </summary>
public sealed class ScenarioDraft
{
    // Metres by which writing a position down may move it.
    private const double Rounding = 1e-3;

    private readonly ScenarioSource _source;
    private readonly BehaviourCatalogue _behaviours;
    private readonly Lazy<MapNode> _document;

    /// <param name="changes">The overrides with which the source gave <paramref name="loaded"/>.</param>
    public ScenarioDraft(ScenarioSource source, IEnumerable<string> changes, LoadedScenario loaded, BehaviourCatalogue behaviours)
    {
        _source = source;
        _behaviours = behaviours;
        _document = new(() =>
            DocumentNormaliser.Portable((MapNode)source.Parse(changes, new Problems())!, source, loaded.Scenario)
        );
        Loaded = loaded;
    }

    public LoadedScenario Loaded { get; }

    public Scenario Scenario => Loaded.Scenario;

    /// <summary>The file to save. It has no comments, and names other files by their full paths.</summary>
    public string Text => YamlWriter.Write(_document.Value);

    /// <exception cref="BadInputException">The source is no valid scenario.</exception>
    public static ScenarioDraft Of(ScenarioSource source, BehaviourCatalogue behaviours) =>
        new(source, [], source.Load(behaviours: behaviours), behaviours);

    public EditResult Apply(SetUpEdit edit)
    {
        if (_document.Value["scale"] is not null)
            return new(null, "A scenario with a scale can be changed only in its file.");

        try
        {
            var named = DocumentNormaliser.WithNames(_document.Value, Scenario);
            if (TryEdit(named, edit) is { } edited && KeepsOtherBodies(edited.Scenario, edit))
                return Checked(edited, edit, notice: null);

            // Random places depend on what else is on the floor, and a crowd's car has no entry of its own.
            var pinned = TryEdit(DocumentNormaliser.WithoutRandomPlaces(named, Scenario), edit);
            var roaming =
                named.Groups("crowds").IsEmpty || Scenario.Cars.All(car => car.Roams is null)
                    ? ""
                    : " Cars with random goals roam the whole floor.";
            return pinned is null
                ? new(null, "That can be changed only in the scenario's file.")
                : Checked(pinned, edit, $"Every body now has a start of its own, which no longer depends on the seed.{roaming}");
        }
        catch (BadInputException bad)
        {
            return new(null, $"Not changed: {bad.Problems.First(problem => !problem.IsWarning).Message}");
        }
    }

    private ScenarioDraft? TryEdit(MapNode document, SetUpEdit edit) =>
        new DocumentEditor(document, Scenario, _behaviours).Apply(edit) is { } changed
            ? Of(_source with { Text = YamlWriter.Write(changed) }, _behaviours)
            : null;

    private EditResult Checked(ScenarioDraft edited, SetUpEdit edit, string? notice) =>
        EditCheck.Refusal(edit, Scenario, edited.Scenario) is { } refusal ? new(null, refusal) : new(edited, notice);

    private bool KeepsOtherBodies(Scenario edited, SetUpEdit edit)
    {
        var subject = edit switch
        {
            SetUpEdit.Move move => move.Body,
            SetUpEdit.Remove remove => remove.Body,
            _ => null,
        };
        var after = edited.ListBodies().ToDictionary(body => body.Name, body => body.Start.Position);
        return Scenario
            .ListBodies()
            .Where(body => body.Name != subject && body.Kind != BodyKind.Arm)
            .Where(body => body.Kind != BodyKind.Car || Scenario.Cars[body.Id].Schedule.Enters == 0)
            .All(body => after.TryGetValue(body.Name, out var at) && (at - body.Start.Position).Length < Rounding);
    }
}

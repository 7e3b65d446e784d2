using System.CommandLine;
using System.Text.Json.Nodes;
using SwarmActors.Cli.Output;
using SwarmActors.Cli.Studies;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Studies.Validation;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Trials.Files;

namespace SwarmActors.Cli.Commands;

internal sealed class ValidateCommand : Subcommand
{
    private readonly BehaviourOptions _behaviour = new("check");
    private readonly Option<double?> _seed = Number(
        "--seed",
        "N",
        "Decides the starts and the speeds. Default: 1",
        -1e15,
        1e15,
        isWhole: true
    );
    private readonly Option<string> _out = new("--out")
    {
        Description = "A page with the results and their plots.",
        HelpName = "FILE.html",
    };
    private readonly PluginOption _plugins = new();

    public ValidateCommand(Terminal terminal)
        : base("validate", "Check a behaviour against what is known of real crowds.", terminal) =>
        Takes([.. _behaviour.Symbols, _seed, _plugins.Option, _out, Force, Json]);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var behaviours = _plugins.Load(args, Terminal);
        var behaviour = _behaviour.Read(args, behaviours);
        var (seed, path) = ((long)(args.GetValue(_seed) ?? 1), args.GetValue(_out));
        if (path is not null)
            OutputFile.CheckFree(path, args.GetValue(Force));

        await using var engine = await Engine.StartAsync();
        var validating = new CrowdValidation(new BatchRunner(engine, behaviours), behaviour, seed).RunAsync(stop);
        await Terminal.WhileAsync(validating, () => "validate: the crowds are walking");
        var checks = await validating;
        if (path is not null)
            OutputFile.Write(path, args.GetValue(Force), ValidationPage.Of(checks, behaviour, seed));

        if (args.GetValue(Json))
        {
            Terminal.Print(
                new JsonObject
                {
                    ["behaviour"] = behaviour.Model,
                    ["seed"] = seed,
                    ["checks"] = new JsonArray([.. checks.Select(JsonOf)]),
                    ["file"] = path,
                }
            );
        }
        else
        {
            Terminal.Print([
                $"{behaviour.Model}, seed {seed}: {checks.Count(check => check.Holds)} of {checks.Length} checks hold",
                .. checks.Select(RowOf),
            ]);
        }

        return ExitStatus.Done;
    }

    private static string RowOf(CrowdCheck check) =>
        $"  {(check.Holds ? "ok" : "NO")}  {check.Value?.ToString("0.00", null) ?? "never",6}  {ValidationPage.RangeOf(check),-15}  {check.Label}";

    private static JsonObject JsonOf(CrowdCheck check) =>
        new()
        {
            ["case"] = check.Case,
            ["setting"] = check.Setting,
            ["value"] = check.Value,
            ["least"] = check.Least,
            ["most"] = check.Most,
            ["holds"] = check.Holds,
        };
}

using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace SwarmActors.Cli.Commands;

/// <summary>The usual help, followed by the examples of the command that it is for.</summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    public static ImmutableArray<string> All { get; } =
    [
        "swarm run head-on --ui",
        "swarm run trial.yaml --out trial.db --seed 2 --set defaults.speed=0.8 --label participant=P07",
        "swarm run trial.yaml --lab lab.yaml",
        "swarm check trial.yaml --lab lab.yaml",
        "swarm scenarios",
        "swarm new trial --from doorway",
        "swarm replay trial.db --verify",
        "swarm replay trial.db --ui",
        "swarm export trial.db --out trial.csv",
        "swarm export trial.db --out trial.txt --format pedpy",
        "swarm export trial.db --out trial.mp4",
        "swarm plot trial.db --out trial.png",
        "swarm plot sweep.csv --metric least_gap --out gap.pdf",
        "swarm report trial.db --out trial.html",
        "swarm report sweep.csv --by defaults.speed --out study.html",
        "swarm sweep head-on --seeds 1..30 --vary defaults.speed=0.4,0.8 --out sweep.csv",
        "swarm study new pilot",
        "swarm study plan pilot.yaml --participants 12 --out plan.csv",
        "swarm study run pilot.yaml --participant P01 --out study --lab lab.yaml --ui",
        "swarm study run pilot.yaml --participants 12 --out simulated",
        "swarm study mark study --participant P01 --trial 3 --skip \"the chair's battery failed\"",
        "swarm study report study --out report.html",
        "swarm study export study --out trials.csv",
        "swarm study export study --format bids --out dataset",
        "swarm tune doorway --out tuned.yaml",
        "swarm score people.txt --fps 25",
        "swarm validate --behaviour social-force --out validation.html",
        "swarm stress trial.yaml --runs 50",
        "swarm env shared-control --step 0.1 --out episodes",
        "swarm ros corridor-v1 --url ws://localhost:9090",
        "swarm ros corridor-v1 --lockstep --out episode.db",
        "swarm benchmark mpc --episodes 20",
        "swarm benchmark --command \"python controller.py\" --out results",
        "swarm track vicon-udp://0.0.0.0:51001 --seconds 5",
        "swarm doctor lab.yaml",
        "swarm calibrate lab.yaml --out calibrated.yaml",
        "swarm firmware flash lab.yaml --car red --image car.hex",
        "swarm virtual-lab lab.yaml head-on",
        "swarm cluster init lab --hosts 127.0.0.1:7401,127.0.0.1:7402",
        "swarm cluster status lab/cluster.yaml",
        "swarm node lab/cluster.yaml --name node2",
        "swarm schema scenario > scenario.schema.json",
        "swarm completion bash >> ~/.bashrc",
    ];

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var status = usual.Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        var name = SwarmCommand.NameOf(parseResult.CommandResult.Command);
        output.WriteLine("Examples:");
        foreach (var example in All.Where(example => $"{example} ".StartsWith($"{name} ", StringComparison.Ordinal)).Take(3))
            output.WriteLine($"  {example}");

        return status;
    }
}

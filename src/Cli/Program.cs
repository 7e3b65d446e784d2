using SwarmActors.Cli;
using SwarmActors.Cli.Output;

using var interrupts = new InterruptSignals();
return await SwarmCommand.RunAsync(args, Terminal.OfProcess(), interrupts.Token);

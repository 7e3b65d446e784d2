using SwarmActors.Cli;
using SwarmActors.Cli.Output;

using var interrupts = new Interrupts();
return await SwarmCommand.RunAsync(args, Terminal.OfProcess(), interrupts.Token);

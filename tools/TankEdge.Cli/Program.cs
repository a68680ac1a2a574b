using TankEdge.Cli;
using TankEdge.Cli.Printing;

return await CommandLine.RunAsync(args, Terminal.OfProcess());

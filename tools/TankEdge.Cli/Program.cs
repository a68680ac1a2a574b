using TankEdge.Cli;
using TankEdge.Cli.Printing;
using TankEdge.Swmm.Engine;

// The tool starts itself to hold SWMM's engine. That is no command for users, so the parser does not list it.
return args is [SwmmHost.Command, var library]
    ? SwmmHost.Serve(library)
    : await CommandLine.RunAsync(args, Terminal.OfProcess());

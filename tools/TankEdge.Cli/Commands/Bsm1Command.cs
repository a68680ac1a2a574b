using System.CommandLine;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Simulation.Bsm1;
using TankEdge.Simulation.Pollution;

namespace TankEdge.Cli.Commands;

internal static class Bsm1Command
{
    public static Command Build(Terminal terminal)
    {
        Option<string> influent = new("--influent")
        {
            HelpName = "FILE",
            Description = "A table of t_d, the ASM1 states and Q. Without it, the steady state.",
        };
        Option<string> warmUp = new("--warm-up")
        {
            HelpName = "FILE",
            Description = "The fortnight before it. By default, the influent itself.",
        };
        Option<bool> json = Options.Json();
        Command command = new("bsm1", "Run the treatment plant through the BSM1 benchmark's protocol.")
        {
            influent,
            warmUp,
            json,
        };
        command.SetAction(parsed =>
        {
            ProblemList problems = new();
            Influent? Read(Option<string> option) =>
                parsed.GetValue(option) is { } path ? Influent.Read(path, problems) : null;
            PlantResult result = (Read(warmUp), Read(influent)) switch
            {
                (null, null) => Bsm1Protocol.SteadyState(),
                (var before, { } evaluated) => Bsm1Protocol.Run(before ?? evaluated, evaluated),
                _ => throw new InputException(
                    new Place("--warm-up"),
                    "There is no influent to warm up for.",
                    "Add --influent FILE."
                ),
            };
            terminal.PrintWarnings(problems);
            if (parsed.GetValue(json))
                terminal.PrintJson(result);
            else
                QualityPrinter.Print(terminal, result);
        });
        return command;
    }
}

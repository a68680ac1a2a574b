using System.CommandLine;
using TankEdge.CallOut;
using TankEdge.Cli.Printing;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Hosting;

namespace TankEdge.Cli.Commands;

internal static class TestCallOutCommand
{
    public static Command Build(Terminal terminal)
    {
        Argument<string> file = new("NETWORK") { Description = "The network file." };
        Option<string?> only = new("--to") { Description = "Only this recipient, or 'heartbeat'.", HelpName = "NAME" };
        Option<bool> json = Options.Json();
        Command command = new("test-call-out", "Send a test message to each recipient, and to the heartbeat's address.")
        {
            file,
            only,
            json,
        };
        command.SetAction(
            async (parsed, _) =>
            {
                string path = parsed.GetRequiredValue(file);
                ProblemList problems = new();
                CoordinatorSettings settings = NetworkFile.Read(SourceFile.Read(path), problems);
                terminal.PrintWarnings(problems);
                IReadOnlyList<TestCall> calls = await TestCall.MakeAsync(
                    settings.CallOut,
                    settings.Network.Id,
                    parsed.GetValue(only),
                    new Place(path)
                );
                Print(terminal, calls, parsed.GetValue(json));
                return calls.All(call => call.Failure is null) ? ExitStatus.Done : ExitStatus.Failed;
            }
        );
        return command;
    }

    private static void Print(Terminal terminal, IReadOnlyList<TestCall> calls, bool asJson)
    {
        if (asJson)
        {
            terminal.PrintJson(
                new
                {
                    Calls = calls.Select(call => new
                    {
                        call.To,
                        OnDuty = call.IsOnDuty,
                        Sent = call.Failure is null,
                        call.Failure,
                    }),
                }
            );
            return;
        }

        foreach (TestCall call in calls)
        {
            string outcome = call.Failure is null ? "sent." : $"FAILED. {call.Failure}";
            terminal.Output.WriteLine($"{call.To}{(call.IsOnDuty ? "" : " (off duty now)")}: {outcome}");
        }
    }
}

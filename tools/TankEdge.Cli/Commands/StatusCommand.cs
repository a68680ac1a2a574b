using System.CommandLine;
using System.Text.Json.Nodes;
using Spectre.Console;
using TankEdge.Cli.Printing;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Edge.Hosting;
using TankEdge.Edge.Sites;
using TankEdge.Files;
using TankEdge.Hosting;
using TankEdge.Hosting.Status;

namespace TankEdge.Cli.Commands;

internal static class StatusCommand
{
    public static Command Build(Terminal terminal)
    {
        Argument<string> target = new("TARGET")
        {
            Description = "The service's site or network file, or its status address.",
            DefaultValueFactory = _ => $"http://{StatusSettings.OfEdge.Listen}",
        };
        Option<string> tokenFile = new("--token-file")
        {
            HelpName = "FILE",
            Description = "The bearer token, for an address that needs one.",
        };
        Option<bool> json = Options.Json();
        Command command = new("status", "Show a running edge or coordinator.") { target, tokenFile, json };
        command.SetAction(
            async (parsed, stop) =>
            {
                (Uri address, string? token, Site? site) = Find(
                    parsed.GetRequiredValue(target),
                    parsed.GetValue(tokenFile)
                );
                using StatusClient client = new(address, token);
                bool IsRunning() => site is not null && EdgePresence.IsRunning(site);
                if (await client.AwaitStatusAsync(IsRunning, terminal.Errors, stop) is not { } status)
                {
                    await terminal.Errors.WriteLineAsync(client.Trouble, stop);
                    return ExitStatus.Failed;
                }

                if (parsed.GetValue(json))
                    terminal.PrintJson(status);
                else
                    Print(terminal, status);
                return (bool?)status["healthy"] == true ? ExitStatus.Done : ExitStatus.Failed;
            }
        );
        return command;
    }

    private static (Uri Address, string? TokenFile, Site? Site) Find(string target, string? tokenFile)
    {
        if (Uri.TryCreate(target, UriKind.Absolute, out Uri? address) && address.Scheme is "http" or "https")
            return (address, tokenFile, null);
        object settings = SettingsKinds.Read(SourceFile.Read(target), new ProblemList());
        StatusSettings status = settings switch
        {
            Site site => site.Status,
            CoordinatorSettings network => network.Status,
            _ => throw new InputException(
                new Place(target),
                "A scenario has no running service.",
                "Name a site or network file."
            ),
        };
        return (StatusClient.AddressOf(status), tokenFile ?? status.TokenFile, settings as Site);
    }

    private static void Print(Terminal terminal, JsonObject status)
    {
        if (StatusClient.IsStarting(status))
        {
            terminal.Output.WriteLine("The service is still starting, and has not completed a cycle.");
            return;
        }

        terminal.Output.WriteLine(
            $"{status["id"]} is {((bool?)status["healthy"] == true ? "running" : "NOT CYCLING")}."
        );
        Table table = Terminal
            .NewTable("Tank", "Mode", "Link", "Level m", "In L/s", "Out L/s", "Opening")
            .AddColumn("Reason");
        List<string> notes = [];
        foreach ((string id, JsonNode? tank) in status["tanks"]?.AsObject() ?? [])
        {
            string shadow = (bool?)tank?["shadow"] == true ? " (shadow)" : "";
            JsonObject outlets = tank?["outlets"]?.AsObject() ?? [];
            string link = (bool?)tank?["linked"] == true ? "up" : "down";
            string reason = outlets.Count > 0 ? "" : $"{tank?["reason"]}";
            table.AddRow(
                Terminal.Cells(
                    id,
                    $"{tank?["mode"] ?? "?"}{shadow}",
                    link,
                    Figure(tank, "levelM", "0.00"),
                    Figure(tank, "inflowLps", "0.0"),
                    Figure(tank, "outflowLps", "0.0"),
                    Figure(tank, "opening", "0 %"),
                    reason
                )
            );
            foreach ((string name, JsonNode? outlet) in outlets)
            {
                table.AddRow(
                    Terminal.Cells(
                        $"{id} {name}",
                        $"{outlet?["mode"] ?? "?"}",
                        "",
                        "",
                        "",
                        Figure(outlet, "outflowLps", "0.0"),
                        Figure(outlet, "opening", "0 %"),
                        $"{outlet?["reason"]}"
                    )
                );
            }

            JsonObject points = tank?["points"]?.AsObject() ?? [];
            notes.AddRange(
                points.Select(point => $"Point at {id}: {point.Key} reads {Figure(points, point.Key, "G5")}.")
            );
            notes.AddRange(
                (tank?["alarms"]?.AsObject() ?? []).Select(alarm => $"Alarm at {id}: {alarm.Key} is {alarm.Value}.")
            );
        }

        terminal.Screen().Write(table);
        if (status["forecast"] is { } forecast)
            notes.Add(Describe(forecast));
        notes.AddRange((status["troubles"]?.AsArray() ?? []).Select(trouble => $"{trouble}"));
        notes.ForEach(terminal.Output.WriteLine);
    }

    private static string Describe(JsonNode forecast) =>
        $"Forecast ({forecast["source"]}), {(double?)forecast["ageS"] / 60:0} min old: "
        + (
            forecast["expectedMm"] is null
                ? "out of date, and not used."
                : $"{Figure(forecast, "expectedMm", "0.0")} mm in {(double?)forecast["reachS"] / 60:0} min, "
                    + $"with a weight of {Figure(forecast, "weight", "0 %")}."
        );

    private static string Figure(JsonNode? values, string name, string format) =>
        ((double?)values?[name])?.ToString(format, null) ?? "?";
}

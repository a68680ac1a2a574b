using System.Collections.ObjectModel;
using System.Text.Json;
using System.Text.Json.Nodes;
using Spectre.Console;
using TankEdge.Coordinator.Node;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Cli.Printing;

/// <summary>Prints the outcome of a run.</summary>
internal static class RunPrinter
{
    public static JsonObject ToJson(RunSetup setup, RunResult result)
    {
        JsonObject json = JsonSerializer.SerializeToNode(result, Terminal.Json)?.AsObject() ?? [];
        json.Insert(0, "scenario", setup.Scenario.Network.Id);
        json.Insert(1, "strategy", Strategy.NameOf(setup.Scenario));
        json.Insert(2, "seed", setup.Seed);
        return json;
    }

    public static void Print(Terminal terminal, RunSetup setup, RunResult result)
    {
        terminal.Output.WriteLine(
            $"{setup.Scenario.Network.Id} under {Strategy.NameOf(setup.Scenario)}{(setup.NoLink ? ", without its link" : "")}, "
                + $"{result.From:yyyy-MM-dd HH:mm} to {result.To:yyyy-MM-dd HH:mm} UTC"
        );
        Table table = Terminal.NewTable("Location", "Spills to", "Overflow m³", "Hours", "Valve moves", "Pump starts");
        foreach ((string id, LocationResult at) in result.Locations)
        {
            table.AddRow(
                Terminal.Cells(
                    id,
                    at.SpillsTo,
                    $"{at.OverflowM3:N0}",
                    $"{at.OverflowHours:N1}",
                    $"{at.ValveMoves:N0}",
                    $"{at.PumpStarts:N0}"
                )
            );
        }

        terminal.Screen().Write(table);
        terminal.Output.WriteLine(
            $"Overflow {result.OverflowM3:N0} m³ of {result.InflowM3:N0} m³ inflow. Water balance error {result.WaterBalanceError:0.0e0}."
        );
        if (result.Quality is { } quality)
            QualityPrinter.Print(terminal, quality);
        foreach (
            (string subject, GoalSummary summary) in result.Decisions ?? ReadOnlyDictionary<string, GoalSummary>.Empty
        )
        {
            Table goals = Terminal.NewTable(
                $"Goal of the {subject}",
                $"Mean satisfaction in {summary.Decisions:N0} decisions"
            );
            foreach (
                (string goal, double satisfaction) in summary.Goals.Append(
                    new("all that are pursued", summary.Satisfaction)
                )
            )
            {
                goals.AddRow(Terminal.Cells(goal, $"{satisfaction:0.00}"));
            }

            terminal.Screen().Write(goals);
        }

        if (result.FallbackSteps > 0)
        {
            terminal.Errors.WriteLine(
                $"warning: The planner failed at {result.FallbackSteps} steps, and equal-filling stood in."
            );
        }
    }
}

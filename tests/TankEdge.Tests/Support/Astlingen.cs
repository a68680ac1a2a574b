using System.Collections.Concurrent;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Support;

/// <summary>The built-in scenario, and the periods of the benchmark's reference runs.</summary>
internal static class Astlingen
{
    public const string October2000 = "event-2000-10-14";
    public const string October2005 = "event-2005-10-19";
    public const string Spliced = "y2000-spliced";
    public const string Respaced = "y2000-respaced";

    // A run always gives the same result, so the tests share them.
    private static readonly ConcurrentDictionary<string, Task<ToolResult>> Runs = [];

    public static string Text => ScenarioFile.Find("astlingen").Text;

    public static Scenario Under(string strategy, string extraKeys = "") =>
        Strategy.Apply(
            ScenarioFile.Read(SourceFile.FromText("astlingen", Text + extraKeys), new ProblemList()),
            strategy,
            new ProblemList()
        );

    /// <summary>The options that choose a rain file of the reference data and its period.</summary>
    public static string[] On(string rain)
    {
        (string from, string to) = rain switch
        {
            October2000 => ("2000-10-14", "2000-10-19"),
            October2005 => ("2005-10-19", "2005-10-23"),
            Spliced => ("2000-01-01", "2000-02-26T09:30"),
            _ => ("2000-01-01", "2001-01-01"),
        };
        return ["--rain", Repository.SharedData($"astlingen/rain/{rain}.csv"), "--from", from, "--to", to, "--json"];
    }

    public static Task<ToolResult> SimulateAsync(string strategy, string rain, params string[] more) =>
        Runs.GetOrAdd(string.Join(' ', [strategy, rain, .. more]), _ =>
            Tool.RunAsync(["simulate", "astlingen", "--strategy", strategy, .. On(rain), .. more])
        );

    /// <summary>The overflow as a share of that under fixed throttles, less one.</summary>
    public static async Task<double> ChangeAsync(string strategy, string rain, params string[] more) =>
        (
            (await SimulateAsync(strategy, rain, more))["overflowM3"]
            / (await SimulateAsync("static", rain))["overflowM3"]
        ) - 1;
}

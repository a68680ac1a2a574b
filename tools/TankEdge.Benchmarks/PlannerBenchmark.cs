using System.Diagnostics;
using System.Text;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Files.Rain;
using TankEdge.Planning;
using TankEdge.Planning.Predictive;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Benchmarks;

/// <summary>
/// The time for a whole predictive planning step that solves, in the closed loop: forecast, programme and plans.
/// </summary>
internal static class PlannerBenchmark
{
    public static Task RunAsync()
    {
        Scenario astlingen = ScenarioFile.Read(ScenarioFile.Find("astlingen"), new ProblemList());
        if (Bench.SharedData("astlingen/rain/y2000-respaced.csv") is { } path)
        {
            Time(
                "Astlingen, a year",
                astlingen,
                Weather.Recorded(
                    astlingen,
                    RainFile.Read(path, new RainFileOptions(), new ProblemList()),
                    default,
                    new ProblemList()
                )
            );
        }

        foreach (int tanks in (int[])[10, 100, 1000])
        {
            Scenario scenario = ScenarioFile.Read(SourceFile.FromText("generated", Generate(tanks)), new ProblemList());
            DateTime start = Weather.MadeUp(scenario, 1).From;
            Time($"{tanks} tanks, a storm", scenario, Weather.MadeUp(scenario, 1, start, start.AddHours(8)));
        }

        return Task.CompletedTask;
    }

    // A tree in which three tanks drain into each. Each is sized for what
    // is above it, with 4 to 10 mm of storage, so that the storm fills some and not others.
    public static string Generate(int tanks)
    {
        Random random = new(1);
        double[] areasHa = [.. Enumerable.Range(0, tanks).Select(_ => 5 + (25 * random.NextDouble()))];
        double[] drainedHa = [.. areasHa];
        for (int tank = tanks - 1; tank > 0; tank--)
            drainedHa[(tank - 1) / 3] += drainedHa[tank];
        StringBuilder text = new(
            $"kind: scenario\nversion: 1\nnetwork:\n  id: generated\n  plantLimitLps: {1.5 * drainedHa[0]}\n"
                + $"  control: {{strategy: predictive}}\n  tanks:\n"
        );
        for (int tank = 0; tank < tanks; tank++)
        {
            text.Append(
                null,
                $"    T{tank}: {{drainsTo: {(tank == 0 ? "plant" : $"T{(tank - 1) / 3}")}, travelS: "
                    + $"{random.Next(120, 900)}, depthM: 4, gauge: G{tank % 4}, "
            );
            text.Append(
                null,
                $"volumeM3: {areasHa[tank] * random.Next(40, 100)}, outlet: {{openFlowLps: {4 * drainedHa[tank]}}}, "
                    + $"staticOpening: 0.375}}\n"
            );
        }

        text.Append("  catchments:\n");
        for (int tank = 0; tank < tanks; tank++)
        {
            text.Append(
                null,
                $"    C{tank}: {{drainsTo: T{tank}, gauge: G{tank % 4}, areaHa: {areasHa[tank]}, dryFlowLps: "
                    + $"{0.5 * areasHa[tank]}}}\n"
            );
        }

        return text.ToString();
    }

    // A second planner gets the reports that the loop's own gets every five minutes, so that its time can be told
    // apart.
    private static void Time(string name, Scenario scenario, Weather weather)
    {
        using ClosedLoop loop = new(new RunSetup(scenario with { CycleS = 300 }, weather));
        using PredictivePlanner planner = new(
            scenario.Network,
            scenario.Coordinator.Predictive,
            scenario.Coordinator.EqualFilling
        );
        List<double> milliseconds = [];
        while (!loop.World.HasEnded)
        {
            loop.Step();
            TankReport?[] reports =
            [
                .. scenario.Network.Nodes.Select(node =>
                    node.Tank is null ? null : loop.Control.Coordinator?.LatestReportOf(node.Id)
                ),
            ];
            long solves = planner.Solves;
            long started = Stopwatch.GetTimestamp();
            planner.Plan(
                new NetworkState(reports.First(report => report is not null)?.Utc ?? default, 300, reports)
                {
                    ElapsedS = 300,
                }
            );
            if (planner.Solves > solves)
            {
                milliseconds.Add(
                    planner.Trouble is null
                        ? Stopwatch.GetElapsedTime(started).TotalMilliseconds
                        : throw new InvalidOperationException(planner.Trouble)
                );
            }
        }

        Console.WriteLine(
            $"{name}: {milliseconds.Count} solves, mean {milliseconds.Average():0.00} ms, "
                + $"the first {milliseconds[0]:0} ms, the longest {milliseconds.Max():0} ms"
        );
    }
}

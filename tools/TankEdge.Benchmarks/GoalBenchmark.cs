using System.Diagnostics;
using TankEdge.Coordinator.Node;
using TankEdge.Core.Problems;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Benchmarks;

/// <summary>
/// The decisions of fuzzy-predictive and of the plant's capacity, in a month of generated rain on Haute-Sûre.
/// </summary>
internal static class GoalBenchmark
{
    private const string Name = "haute-sure-capacity";

    public static async Task RunAsync()
    {
        Scenario scenario = ScenarioFile.Read(ScenarioFile.Find(Name), new ProblemList());
        DateTime from = new(2024, 7, 1, 0, 0, 0, DateTimeKind.Utc);
        var weather = Weather.MadeUp(scenario, seed: 1, from, from.AddDays(31));
        using ClosedLoop loop = new(new RunSetup(scenario, weather));
        Dictionary<string, List<double>> spentMs = [];
        CoordinatorNode coordinator = loop.Control.Coordinator
            ?? throw new InvalidOperationException($"{Name} has no coordinator.");
        while (!loop.World.HasEnded)
        {
            Array.ForEach(loop.Control.Edges, edge => edge.Sense(loop.World.Now));
            long steps = coordinator.Steps;
            long start = Stopwatch.GetTimestamp();
            coordinator.Run(loop.World.Now);
            double tookMs = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
            if (coordinator.Steps > steps && coordinator.Planner?.Judgements is [_, ..] made)
            {
                string kind = string.Join(" and ", made.Select(judgement => judgement.Subject));
                (spentMs.GetValueOrDefault(kind) ?? (spentMs[kind] = [])).Add(tookMs);
            }

            Array.ForEach(loop.Control.Edges, edge => edge.Act());
            loop.World.Advance();
        }

        foreach ((string kind, List<double> times) in spentMs)
        {
            Console.WriteLine(
                $"{kind}: {times.Count} planning steps; mean {times.Average():0.0} ms, 99 % within "
                    + $"{times.Order().ElementAt(times.Count * 99 / 100):0.0} ms, longest {times.Max():0.0} ms"
            );
        }

        double[] totalsMm = new double[scenario.Network.Gauges.Count];
        weather.TotalsMmBefore(weather.To, totalsMm);
        double cpuS = await Bench.CpuSecondsOfToolAsync(
            "simulate",
            Name,
            "--from",
            "2024-07-01",
            "--to",
            "2024-08-01",
            "--json"
        );
        Console.WriteLine($"The whole month, with {totalsMm.Average():0} mm of rain: {cpuS:0.0} CPU s");
    }
}

using System.Collections.Concurrent;
using TankEdge.Analysis.Reports;
using TankEdge.Core.Networks;
using TankEdge.Planning.Predictive;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;

namespace TankEdge.Analysis.Comparisons;

/// <summary>One storm, and what each strategy spilled from its start until the next storm's.</summary>
/// <param name="RainMm">The mean over the gauges.</param>
public sealed record EventResult(DateTime From, double RainMm, IReadOnlyDictionary<string, double> OverflowM3);

/// <summary>Strategies side by side on the same rain.</summary>
/// <param name="BoundM3">The least overflow with perfect foresight; null where stormwater is treated.</param>
/// <param name="Events">The storms in which some strategy spilled.</param>
public sealed record Comparison(
    IReadOnlyDictionary<string, RunResult> Strategies,
    double? BoundM3,
    IReadOnlyList<EventResult> Events
)
{
    /// <summary>Runs each setup, and the bound, on as many cores as there are.</summary>
    /// <param name="setups">By the strategy's name. They differ in nothing else.</param>
    /// <param name="progress">Told the share of all the work that is done, from any thread.</param>
    public static Comparison Run(IReadOnlyList<(string Name, RunSetup Setup)> setups, Action<double> progress) =>
        Run(setups, progress, null);

    /// <summary>Also records each setup's course, in <paramref name="courses"/> at the same index.</summary>
    public static Comparison Run(
        IReadOnlyList<(string Name, RunSetup Setup)> setups,
        Action<double> progress,
        IReadOnlyList<RunCourse>? courses
    )
    {
        RunSetup first = setups[0].Setup;
        List<Storm> storms = Storm.FindAll(first.Weather, first.Scenario.Network.Gauges.Count);
        var runs = new (RunResult Result, double[] ByStormM3)[setups.Count];
        double[] done = new double[setups.Count + 1];
        double? boundM3 = null;
        void Report(int job, double share)
        {
            done[job] = share;
            progress(done.Average());
        }

        // The bound and the last strategies take longest, so they go first.
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, done.Length).Reverse(), EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            job =>
            {
                if (job < setups.Count)
                    runs[job] = RunOne(setups[job].Setup, storms, courses?[job], share => Report(job, share));
                else if (!first.Scenario.TreatsStormwater)
                    boundM3 = BoundOf(first, share => Report(job, share));
                Report(job, 1);
            }
        );
        return new Comparison(
            new OrderedDictionary<string, RunResult>(
                setups.Zip(runs, (setup, run) => KeyValuePair.Create(setup.Name, run.Result))
            ),
            boundM3,
            [
                .. storms
                    .Select(
                        (storm, index) =>
                            new EventResult(
                                storm.From,
                                storm.RainMm,
                                setups
                                    .Zip(runs)
                                    .ToDictionary(pair => pair.First.Name, pair => pair.Second.ByStormM3[index])
                            )
                    )
                    .Where(storm => storm.OverflowM3.Values.Max() >= 1),
            ]
        );
    }

    /// <summary>
    /// What no decision can change is taken from the simulator, and the rest from the linear programme.
    /// </summary>
    internal static double BoundOf(RunSetup setup, Action<double> progress)
    {
        Network network = setup.Scenario.Network;
        OpenLoopRecord record = new(setup, ForesightBound.StepS);
        ForesightBound bound = new(
            network,
            [
                .. network.Nodes.Select(
                    (node, index) => Math.Max(node.Tank?.Storage.CapacityM3 ?? 0, record.PeakVolumesM3[index])
                ),
            ]
        );
        return record.OutfallsM3
            + record.OverflowsM3.Where((_, node) => !bound.Reached[node]).Sum()
            + bound.LeastOverflowM3(record.InflowsWithout(bound.Reached), progress);
    }

    private static (RunResult Result, double[] ByStormM3) RunOne(
        RunSetup setup,
        List<Storm> storms,
        RunCourse? course,
        Action<double> progress
    )
    {
        using ClosedLoop loop = new(setup) { Watcher = course is null ? null : course.Note };
        double[] untilM3 = [0, .. storms.Skip(1).Select(storm => loop.RunUntil(storm.From, progress).OverflowM3)];
        RunResult result = loop.RunUntil(DateTime.MaxValue, progress);
        return (result, [.. untilM3.Zip(untilM3.Skip(1).Append(result.OverflowM3), (before, after) => after - before)]);
    }
}

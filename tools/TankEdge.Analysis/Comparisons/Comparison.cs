using System.Collections.Concurrent;
using TankEdge.Analysis.Reports;
using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Planning.Predictive;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;
using TankEdge.Simulation.Pollution;

namespace TankEdge.Analysis.Comparisons;

/// <summary>One storm, and what each strategy spilled from its start until the next storm's.</summary>
/// <param name="RainMm">The mean over the gauges.</param>
public sealed record EventResult(DateTime From, double RainMm, IReadOnlyDictionary<string, double> OverflowM3);

/// <summary>Strategies side by side on the same rain.</summary>
/// <param name="BoundM3">
/// The least overflow with perfect foresight; null where stormwater is treated. For a SWMM model it is an estimate.
/// </param>
/// <param name="Events">The storms in which some strategy spilled.</param>
public sealed record Comparison(
    IReadOnlyDictionary<string, RunResult> Strategies,
    double? BoundM3,
    IReadOnlyList<EventResult> Events
)
{
    /// <summary>The least COD that spills with perfect foresight; null unless the objective is the load.</summary>
    public double? BoundCodKg { get; init; }

    /// <summary>The strategy that stands for today: <c>static</c>, or else the first.</summary>
    public string Baseline => Strategies.ContainsKey("static") ? "static" : Strategies.Keys.First();

    /// <summary>
    /// For each strategy, the locations that do worse than under the <see cref="Baseline"/>, each with the keys of
    /// those figures.
    /// </summary>
    public IReadOnlyDictionary<string, Dictionary<string, string[]>> WorseLocations() =>
        Strategies.ToDictionary(
            run => run.Key,
            run =>
                run.Value.Locations.Select(at => (Id: at.Key, Keys: WorseKeys(at.Key, at.Value)))
                    .Where(at => at.Keys.Length > 0)
                    .ToDictionary()
        );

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
        double[] done = new double[setups.Count + (LoadRecord.HasBound(first) ? 2 : 1)];
        double? boundCodKg = null;
        (double BoundM3, double StaticM3)? foresight = null;

        // A SWMM model that is left to itself runs once, under however many names.
        int asModelled = setups.ToList().FindIndex(each => each.Setup.IsAsModelled);
        int[] twins =
        [
            .. Enumerable
                .Range(asModelled + 1, setups.Count - asModelled - 1)
                .Where(job => setups[job].Setup.IsAsModelled),
        ];
        void Report(int job, double share)
        {
            done[job] = share;
            progress(done.Average());
        }

        void Work(int job)
        {
            if (job == setups.Count && !first.Scenario.TreatsStormwater)
                foresight = Foresee(first, share => Report(job, share));
            if (job > setups.Count)
                boundCodKg = LoadRecord.BoundCodKg(first, share => Report(job, share));
            if (job < setups.Count && !twins.Contains(job))
            {
                int[] alike = job == asModelled ? [job, .. twins] : [job];
                RunCourse[] watching = [.. alike.Select(each => courses?[each]).OfType<RunCourse>()];
                var run = RunOne(setups[job].Setup, storms, watching, share => Report(job, share));
                Array.ForEach(alike, each => runs[each] = run);
            }

            Report(job, 1);
        }

        SideBySide(done.Length, Work);

        // The programme knows only the controllers' network, so what it wins there is taken off the model's overflow.
        double? boundM3 = foresight?.BoundM3;
        if (first.Scenario.HasModel && foresight is var (leastM3, staticM3))
        {
            double todayM3 = asModelled < 0 ? staticM3 : runs[asModelled].Result.OverflowM3;
            boundM3 = Math.Min(Math.Max(todayM3 - (staticM3 - leastM3), 0), runs.Min(run => run.Result.OverflowM3));
        }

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
        )
        {
            BoundCodKg = boundCodKg,
        };
    }

    /// <summary>
    /// What no decision can change is taken from the simulator, and the rest from the linear programme.
    /// </summary>
    internal static double BoundOf(RunSetup setup, Action<double> progress) => Foresee(setup, progress).BoundM3;

    private string[] WorseKeys(string id, LocationResult location) =>
        [
            .. LocationMeasure
                .All.Where(measure => measure.IsWorse(location, Strategies[Baseline].Locations[id]))
                .Select(measure => measure.Key),
        ];

    // The bound and the last strategies take longest, so they go first.
    private static void SideBySide(int jobs, Action<int> work)
    {
        try
        {
            Parallel.ForEach(
                Partitioner.Create(Enumerable.Range(0, jobs).Reverse(), EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
                work
            );
        }
        catch (AggregateException failed) when (failed.InnerException is InputException refused)
        {
            throw new InputException(refused.Problems);
        }
    }

    private static (double BoundM3, double StaticM3) Foresee(RunSetup setup, Action<double> progress)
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
        double boundM3 =
            record.OutfallsM3
            + record.OverflowsM3.Where((_, node) => !bound.Reached[node]).Sum()
            + bound.LeastOverflowM3(record.InflowsWithout(bound.Reached), progress);
        return (boundM3, record.OutfallsM3 + record.OverflowsM3.Sum());
    }

    private static (RunResult Result, double[] ByStormM3) RunOne(
        RunSetup setup,
        List<Storm> storms,
        RunCourse[] courses,
        Action<double> progress
    )
    {
        using ClosedLoop loop = new(setup)
        {
            Watcher = courses is [] ? null : world => Array.ForEach(courses, course => course.Note(world)),
        };
        double[] untilM3 = [0, .. storms.Skip(1).Select(storm => loop.RunUntil(storm.From, progress).OverflowM3)];
        RunResult result = loop.RunUntil(DateTime.MaxValue, progress);
        return (result, [.. untilM3.Zip(untilM3.Skip(1).Append(result.OverflowM3), (before, after) => after - before)]);
    }
}

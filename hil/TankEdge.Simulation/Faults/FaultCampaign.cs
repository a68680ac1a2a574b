using System.Collections.Concurrent;
using TankEdge.Core;
using TankEdge.Core.Problems;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Faults;

/// <summary>The overflow without any link, beside that under fixed throttles.</summary>
/// <param name="Days">Of generated rain. The promise is judged on these.</param>
/// <param name="StormsCompared">
/// Single storms, of which <paramref name="StormsWorse"/> spilled over 1 % more without a link.
/// </param>
internal sealed record AloneResult(
    int Days,
    double OverflowM3,
    double StaticOverflowM3,
    int StormsCompared,
    int StormsWorse
);

/// <summary>
/// What many runs under faults have shown. The property names here and above are those of the command line's JSON.
/// </summary>
/// <param name="Faults">How many of each kind were injected.</param>
internal sealed record CampaignResult(
    long Runs,
    long FaultsInjected,
    IReadOnlyDictionary<string, long> Faults,
    AloneResult Alone,
    IReadOnlyList<Violation> Violations
);

/// <summary>
/// Seeded days, each with a storm and some faults. Run number n has the first seed + n, and depends on nothing else.
/// </summary>
internal static class FaultCampaign
{
    private const int AloneDays = 120;
    private const double AloneMargin = 1.01;

    // So often a day is run a second time, and compared without a link.
    private const int RepeatEvery = 20;

    // A site's own batches are kept at one tank in each run. Longer ones elsewhere make a run several times as fast.
    private const double LongBatchS = 3600;

    /// <param name="progress">Told the share that is done, from any thread.</param>
    public static CampaignResult Run(Scenario scenario, long firstSeed, int runs, Action<double> progress) =>
        Run(scenario, firstSeed, runs, progress, PlantedBugs.None);

    /// <summary>The day of one seed, without its faults.</summary>
    public static RunSetup DayOf(Scenario scenario, long seed) => FaultDraw.Day(scenario, seed);

    /// <summary>Runs the day of one seed again, and returns its faults in words.</summary>
    /// <param name="watcher">Is shown the world after each cycle.</param>
    public static IReadOnlyList<string> Show(Scenario scenario, long seed, Action<World> watcher)
    {
        List<Fault> faults = FaultDraw.Faults(scenario, seed);
        using FaultRun run = new(DayWith(scenario, seed, faults).Day, faults);
        while (!run.HasEnded)
        {
            run.Step();
            watcher(run.World);
        }

        return
        [
            .. faults
                .OrderBy(fault => fault.StartS)
                .Select(fault =>
                    $"{Violation.Clock(fault.StartS)} to "
                    + $"{Violation.Clock(fault.EndS)} {fault.TankId ?? "centre"}: {fault}"
                ),
        ];
    }

    internal static CampaignResult Run(
        Scenario scenario,
        long firstSeed,
        int runs,
        Action<double> progress,
        PlantedBugs bugs
    )
    {
        ConcurrentBag<Violation> violations = [];
        ConcurrentDictionary<FaultKind, long> counts = [];
        int done = 0;
        int compared = 0;
        int worse = 0;
        (double AloneM3, double StaticM3) season = default;
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(-1, runs + 1), EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            number =>
            {
                if (number < 0)
                {
                    season = CompareAlone(Season(scenario, firstSeed));
                    return;
                }

                long seed = firstSeed + number;
                List<Fault> faults = FaultDraw.Faults(scenario, seed);
                faults.ForEach(fault => counts.AddOrUpdate(fault.Kind, 1, (_, count) => count + 1));
                bool repeats = number == 0 || seed % RepeatEvery == 0;
                if (RunDay(scenario, seed, faults, bugs, repeats) is { } violation)
                    violations.Add(violation);
                if (repeats)
                {
                    Interlocked.Increment(ref compared);
                    Interlocked.Add(ref worse, IsWorse(CompareAlone(FaultDraw.Day(scenario, seed))) ? 1 : 0);
                }

                progress(Interlocked.Increment(ref done) / (double)runs);
            }
        );
        if (IsWorse(season))
        {
            violations.Add(
                new Violation(
                    firstSeed,
                    Promise.NoWorseAlone,
                    null,
                    "",
                    $"In {AloneDays} days without a link {season.AloneM3:0} m³ spill, "
                        + $"and under fixed throttles {season.StaticM3:0} m³.",
                    []
                )
            );
        }

        counts.TryRemove(FaultKind.ManualOpening, out _);
        return new CampaignResult(
            runs,
            counts.Values.Sum(),
            new OrderedDictionary<string, long>(
                counts
                    .OrderBy(count => count.Key)
                    .Select(count => KeyValuePair.Create(Names.Of(count.Key), count.Value))
            ),
            new AloneResult(AloneDays, season.AloneM3, season.StaticM3, compared, worse),
            [.. violations.OrderBy(violation => (violation.Seed, violation.Promise))]
        );
    }

    internal static Violation? RunDay(Scenario scenario, long seed, List<Fault> faults, PlantedBugs bugs, bool repeats)
    {
        (RunSetup day, string watched) = DayWith(scenario, seed, faults);
        using FaultRun run = new(day, faults, bugs) { Replays = edge => repeats || edge.Id == watched };
        run.RunToEnd();
        if (!repeats || run.Violation is not null)
            return run.Violation;
        using FaultRun again = new(day, faults, bugs) { Replays = _ => false };
        again.RunToEnd();
        if (
            again.World.Result().OverflowM3 != run.World.Result().OverflowM3
            || !again.Timeline.SequenceEqual(run.Timeline)
        )
        {
            run.Break(Promise.Balances, null, "A second run with the same seed went otherwise.");
        }

        return run.Violation;
    }

    private static (RunSetup Day, string Watched) DayWith(Scenario scenario, long seed, List<Fault> faults)
    {
        string watched = faults
            .Where(fault => fault.TankId is not null)
            .CountBy(fault => fault.TankId ?? "")
            .OrderByDescending(tank => tank.Value)
            .FirstOrDefault()
            .Key
            ?? scenario.Sites[0].Id;
        RunSetup day = FaultDraw.Day(
            scenario with
            {
                Sites =
                [
                    .. scenario.Sites.Select(site => site.Id == watched ? site : site with { BatchS = LongBatchS }),
                ],
            },
            seed
        );
        return (day, watched);
    }

    private static bool IsWorse((double AloneM3, double StaticM3) overflow) =>
        overflow.AloneM3 > (AloneMargin * overflow.StaticM3) + 1;

    private static RunSetup Season(Scenario scenario, long seed)
    {
        scenario = scenario with
        {
            RainGenerator = (scenario.RainGenerator ?? RainGenerator.Usual) with { Days = AloneDays },
        };
        return new RunSetup(scenario.WithoutModel, Weather.MadeUp(scenario, seed)) { Seed = seed };
    }

    private static (double AloneM3, double StaticM3) CompareAlone(RunSetup setup) =>
        (
            ClosedLoop.Run(setup with { NoLink = true }).OverflowM3,
            ClosedLoop
                .Run(setup with { Scenario = Strategy.Apply(setup.Scenario, "static", new ProblemList()) })
                .OverflowM3
        );
}

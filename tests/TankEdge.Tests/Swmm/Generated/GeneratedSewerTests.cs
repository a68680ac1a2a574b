using System.Globalization;
using TankEdge.Swmm.Checking;
using TankEdge.Swmm.Engine;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;
using TankEdge.Tests.Swmm.Engine;

namespace TankEdge.Tests.Swmm.Generated;

/// <summary>
/// The built-in solver against EPA SWMM 5.2.4 on generated sewers. They agree if inflow, overflow and treated are each
/// within 10 %, or 2 % of the inflow. Seeds on which SWMM's own balance is off by over 5 % are set aside.
/// </summary>
public sealed class GeneratedSewerTests(ITestOutputHelper output)
{
    private const double ErrorMax = 0.1;
    private const double ContinuityPercentMax = 5;
    private const int SampleSize = 40;

    // In these sewers, a river comes in over a road in spite of its outfall's flap gate.
    private static readonly int[] RoadSeeds = [69, 133];

    // The first seeds that are not set aside and those, with the engine's volumes.
    private static readonly string[] Sample = File.ReadAllLines(Repository.PathTo("tests/swmm/generated.csv"))[1..];

    public static TheoryData<string> SampleRows => [.. Sample];

    [Theory]
    [MemberData(nameof(SampleRows))]
    public void The_solver_gives_the_volumes_that_SWMM_gave(string row)
    {
        double[] cells = [.. row.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];

        Volumes own = Solved(Plan((int)cells[0]));

        Assert.InRange(own.WorstErrorAgainst(new Volumes(cells[1], cells[2], cells[3], [])), 0, ErrorMax);
    }

    // After a change to the generator, this test's output is the new sample.
    [Fact]
    [Trait("Category", "Slow")]
    public void The_sample_is_what_the_engine_gives()
    {
        (int Seed, Volumes Swmm)[] fresh =
        [
            .. SoundRuns(1).Take(SampleSize),
            .. RoadSeeds.Select(seed => SoundRuns(seed).First()),
        ];
        foreach ((int seed, Volumes swmm) in fresh)
            output.WriteLine($"{seed},{swmm.InflowM3:0.0},{swmm.OverflowM3:0.0},{swmm.TreatedM3:0.0}");

        Assert.Equal(fresh.Length, Sample.Length);
        foreach (((int seed, Volumes swmm), string row) in fresh.Zip(Sample))
        {
            double[] cells = [.. row.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
            Assert.Equal(seed, cells[0]);
            Assert.InRange(swmm.WorstErrorAgainst(new Volumes(cells[1], cells[2], cells[3], [])), 0, 0.01);
        }
    }

    // The solver's laws were checked on the seeds up to 1,000, and never on these.
    [Fact]
    [Trait("Category", "Slow")]
    public void The_solver_agrees_with_the_engine_on_nine_in_ten_of_200_sewers()
    {
        const int FirstSeed = 5001;
        (int Seed, Volumes Swmm)[] runs = [.. SoundRuns(FirstSeed).Take(200)];

        int[] apart =
        [
            .. runs.Where(run => Solved(Plan(run.Seed)).WorstErrorAgainst(run.Swmm) > ErrorMax).Select(run => run.Seed),
        ];

        int spilling = runs.Count(run => run.Swmm.OverflowM3 > 0.02 * run.Swmm.InflowM3);
        output.WriteLine(
            $"{runs.Length - apart.Length} of {runs.Length} agree, {spilling} spill over 2 % of their inflow, and "
                + $"{runs[^1].Seed - FirstSeed + 1 - runs.Length} more were set aside. "
                + $"Apart: {string.Join(' ', apart)}."
        );
        Assert.InRange(apart.Length, 0, 20);
        Assert.InRange(spilling, 150, 200);
    }

    private static RunPlan Plan(int seed) => EpaEngine.OwnPeriod(EpaEngine.Read(GeneratedSewer.Text(seed)));

    private static Outfall[] Plants(RunPlan plan) => [(Outfall)plan.Model.Nodes.Find(GeneratedSewer.Plant)!];

    private static Volumes Solved(RunPlan plan) =>
        new SolverComparison(plan, Plants(plan), heldOutFrom: null).Solve(new ModelFit()).Whole;

    private static IEnumerable<(int Seed, Volumes Swmm)> SoundRuns(int firstSeed)
    {
        foreach (int seed in Enumerable.Range(firstSeed, 1000))
        {
            RunPlan plan = Plan(seed);
            using SwmmEngine engine = new(plan, EpaEngine.Library);
            engine.RunUntil(plan.To);
            if (Math.Abs(engine.Report!.Balance!.ErrorPercent) <= ContinuityPercentMax)
                yield return (seed, Volumes.Of(engine.State, Plants(plan)));
        }
    }
}

using TankEdge.Control.Estimation;
using TankEdge.Control.Strategies;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Core.Tanks;
using TankEdge.Files.Rain;
using TankEdge.Process;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;
using static TankEdge.Tests.Control.ControllerRig;

namespace TankEdge.Tests.Control.Estimation;

public sealed class PredictionTests
{
    private const int HalfHourStep = 5;

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    public void The_inflow_is_found_through_a_centimetre_of_noise(double cycleS)
    {
        // 50 L/s in and 30 out raise 100 m² by 0.72 m an hour.
        RandomSource noise = new(1, "test");
        List<double> inflowsM3s = [];
        ControllerRig rig = new ControllerRig(Basin, cycleS).Level(1);
        rig.For(3 * 3600, each =>
            inflowsM3s.Add(
                each.Level(1 + (each.Now.MonotonicS * 0.0002) + noise.Noise(0.01)).Report.InflowM3s.OrNull() ?? 0
            )
        );
        double[] settled = [.. inflowsM3s.Skip(inflowsM3s.Count / 3)];
        Assert.Equal(0.05, settled.Average(), 0.001);
        Assert.InRange(Math.Sqrt(settled.Average(inflow => Math.Pow(inflow - 0.05, 2))), 0, 0.005);
    }

    [Fact]
    public void A_steady_rise_gives_the_time_to_overflow_and_its_volume()
    {
        // A shut tank, which 1 L/s has filled for days, is 3.6 m³ short of its crest: one hour, and then 3.6 m³ more.
        ControllerRig rig = new(Basin with { Tank = Basin.Tank with { StatedCeilingM3s = 0 } }, cycleS: 300);
        rig.Level(0.004).For(396_300, each => each.Level(0.004 + (each.Now.MonotonicS * 1e-5)));
        Prediction? prediction = rig.Report.Prediction;
        Assert.Equal(3600, prediction?.TimeToOverflowS ?? 0, 30.0);
        Assert.Equal(3.6, prediction?.OverflowM3 ?? 0, 0.05);
        Assert.Equal(3.982, prediction?.LevelsM[HalfHourStep] ?? 0, 0.001);
        Assert.Null(rig.Level(double.NaN).Cycle().Report.Prediction);
    }

    [Fact]
    public void While_the_tank_spills_the_gauge_carries_the_inflow_on()
    {
        // 36 mm/h on one hectare are 100 L/s. The tank fills from empty, and then its level can say nothing of them.
        EstimationSettings hectare = new() { Areas = [new DrainedArea(new RunoffSurface(10_000, 200, 0.01, 0.01))] };
        double wetM = 0;
        double volumeM3 = 0;
        double spilledM3 = 0;
        ControllerRig rig = new(
            With(Basin, Input.RainTotal) with
            {
                Estimation = hectare,
                Strategy = LocalStrategy.Static,
            },
            cycleS: 60
        );
        rig.Level(0)
            .Set(Input.RainTotal, 0)
            .For(4 * 3600, each =>
            {
                TankStep step = Basin.Tank.Step(
                    volumeM3,
                    hectare.Areas[0].Surface.Step(ref wetM, 0.6, 60) / 60,
                    0.3,
                    60
                );
                volumeM3 = step.VolumeM3;
                spilledM3 = spilledM3 + step.OverflowM3;
                each.Level(volumeM3 / 100).Set(Input.RainTotal, each.Now.MonotonicS / 100);
            });
        Assert.Equal(0.1, rig.Report.InflowM3s.OrNull() ?? 0, 0.005);
        Assert.Equal(spilledM3, rig.Report.Spills.VolumeM3, spilledM3 * 0.05);
        Assert.Equal(0, rig.Report.Prediction?.TimeToOverflowS);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("static", Astlingen.Spliced)]
    [InlineData("local-predictive", Astlingen.October2000)]
    [InlineData("constant-flow", Astlingen.Respaced)]
    public void On_Astlingen_the_half_hour_prediction_beats_assuming_no_change(string strategy, string rainName)
    {
        Scenario scenario = Astlingen.Under(strategy, "imperfections: {levelNoiseM: 0.01}");
        RainSeries rain = RainFile.Read(
            Repository.SharedData($"astlingen/rain/{rainName}.csv"),
            new RainFileOptions(),
            new ProblemList()
        );
        using ClosedLoop loop = new(
            new RunSetup(scenario, Weather.Recorded(scenario, rain, default, new ProblemList()))
            {
                PredictsLevels = true,
            }
        );
        Score[] scores = [.. scenario.Sites.Select(_ => new Score(stepsAhead: 6))];
        for (int minute = 0; !loop.World.HasEnded; minute++)
        {
            double[] trueLevelsM = minute % 5 == 0 ? [.. loop.World.Sites.Select(site => site.Filling * 5)] : [];
            loop.Step();
            for (int tank = 0; tank < trueLevelsM.Length; tank++)
            {
                scores[tank]
                    .Add(
                        trueLevelsM[tank],
                        trueLevelsM[tank] > 1 ? loop.Control.Edges[tank].Report().Prediction : null
                    );
            }
        }

        (double mean, double rootMeanSquare) = Score.Ratios(scores);
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"mean {mean:0.00}, RMS {rootMeanSquare:0.00}; RMS by tank "
                + $"{string.Join(' ', scores.Select(score => $"{Score.Ratios(score).RootMeanSquare:0.00}"))}"
        );
        Assert.InRange(Math.Max(mean, rootMeanSquare), 0, 0.7);
    }

    [Fact]
    public void On_the_Helsinki_tunnel_every_step_gets_a_prediction_and_the_error_is_reported()
    {
        double[][] rows = Helsinki.Rows();
        ControllerRig rig = new(Helsinki.Tunnel(rows), cycleS: 900);
        Score score = new(stepsAhead: 2);
        foreach ((int index, double[] row) in rows.Index())
        {
            Prediction? prediction = rig.Level(row[0]).Set(Input.Outflow, row[2] / 3.6).Cycle().Report.Prediction;
            Assert.True(
                index == 0 || prediction?.LevelsM.All(double.IsFinite) == true,
                $"Row {index} has no prediction."
            );
            score.Add(row[0], row[1] > rows.Max(other => other[1]) / 5 ? prediction : null);
        }

        TestContext.Current.TestOutputHelper?.WriteLine($"{Score.Ratios(score)} over {score.Count} predictions");
    }

    /// <summary>The error of the half-hour prediction, as a share of the error of assuming no change.</summary>
    private sealed class Score(int stepsAhead)
    {
        private readonly Queue<(double LevelM, double? PredictedM)> waiting = [];
        private readonly List<(double Predicted, double Unchanged)> errorsM = [];

        public int Count => errorsM.Count;

        public static (double Mean, double RootMeanSquare) Ratios(params Score[] scores)
        {
            (double Predicted, double Unchanged)[] all = [.. scores.SelectMany(score => score.errorsM)];
            return (
                all.Sum(error => error.Predicted) / all.Sum(error => error.Unchanged),
                Math.Sqrt(
                    all.Sum(error => error.Predicted * error.Predicted)
                        / all.Sum(error => error.Unchanged * error.Unchanged)
                )
            );
        }

        public void Add(double levelM, Prediction? prediction)
        {
            waiting.Enqueue((levelM, prediction?.LevelsM[HalfHourStep]));
            if (waiting.Count > stepsAhead && waiting.Dequeue() is (var thenM, { } predictedM))
                errorsM.Add((Math.Abs(predictedM - levelM), Math.Abs(thenM - levelM)));
        }
    }
}

using CsCheck;
using TankEdge.Control;
using TankEdge.Control.Estimation;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Pumps;
using TankEdge.Control.Strategies;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Core.Time;
using TankEdge.Edge.Sites;
using TankEdge.Tests.Control.Pumps;
using static TankEdge.Tests.Control.ControllerRig;

namespace TankEdge.Tests.Control;

/// <summary>
/// Hostile sequences of readings, commands and clocks, with the limits checked from outside at every cycle.
/// </summary>
public sealed class SafetyPropertyTests
{
    private static readonly Gen<double> Hostile = Gen.OneOf(
        double.NaN,
        double.PositiveInfinity,
        double.NegativeInfinity,
        -1,
        1e300,
        0,
        1
    );

    private static readonly Gen<Event[]> Timelines = Gen.Select(
        Gen.Int[0, 21],
        Gen.Int[0, 2],
        Gen.Frequency((6, Gen.Double[0, 1]), (1, Hostile)),
        Gen.Frequency((12, Gen.OneOf(1.0, 5, 20, 60)), (1, Gen.OneOf(0, -500, 1e7, double.NaN))),
        (what, pump, value, stepS) => new Event(what, pump, value, stepS)
    ).Array[400];

    private static readonly Gen<LocalStrategy> Strategies = Gen.Enum<LocalStrategy>();

    [Fact]
    public void No_sequence_breaks_a_valves_interlocks_or_range() =>
        Gen.Select(Strategies, Timelines)
            .SampleSeeded(
                sample =>
                {
                    InterlockSettings limits = new()
                    {
                        OpeningMin = 0.05,
                        OpeningMax = 0.9,
                        OutflowMaxM3s = 0.06,
                        DownstreamLevelMaxM = 2,
                        SurchargedOutflowM3s = 0.02,
                    };
                    ControlSettings valve = With(
                        Basin,
                        Input.Outflow,
                        Input.ValvePosition,
                        Input.RainTotal,
                        Input.DownstreamLevel
                    ) with
                    {
                        Interlocks = limits,
                        FlowIntegralS = 0,
                    };
                    Play(Under(sample.Item1, valve), sample.Item2, (rig, _) =>
                    {
                        double opening = rig.Outputs[new OutputPoint(Output.Valve)] ?? double.NaN;
                        double levelM = Believable(rig, Input.Level, -0.3, 6) ?? 4;
                        double limitM3s = Believable(rig, Input.DownstreamLevel, -0.3, 200) >= 2 ? 0.02 : 0.06;
                        Assert.InRange(opening, 0.05, 0.9);
                        Assert.InRange(opening * 0.1 * Math.Sqrt(Math.Max(levelM, 0) / 4), 0, limitM3s + 1e-9);
                        Assert.DoesNotContain("NaN", rig.Report.Reason, StringComparison.Ordinal);
                        Assert.NotEqual(TankEdge.Control.Decisions.ReasonCode.StrategyFailed, rig.Decision.Reason.Code);
                    });
                },
                200
            );

    [Fact]
    public void No_sequence_breaks_a_pumps_limits()
    {
        long allStarts = 0;
        Gen.Select(Strategies, Gen.OneOf(1, 0.5), Timelines)
            .SampleSeeded(
                sample =>
                {
                    PumpSettings pumps = PumpStationTests.Three with
                    {
                        SpeedMin = sample.Item2,
                        StartsPerHourMax = 4,
                        RetryAfterS = 60,
                    };
                    PumpAudit audit = new(pumps);
                    Play(Under(sample.Item1, Station(pumps)), sample.Item3, audit.Check);
                    allStarts += audit.Starts;
                },
                300
            );
        Assert.InRange(allStarts, 1000, long.MaxValue);
    }

    [Fact]
    public void A_controller_that_resumes_from_saved_state_decides_exactly_as_the_one_that_ran_on() =>
        Gen.Select(Strategies, Gen.Bool, Timelines)
            .SampleSeeded(
                sample =>
                {
                    ControlSettings settings = Under(
                        sample.Item1,
                        sample.Item2
                            ? Station(PumpStationTests.Three)
                            : With(Basin, Input.Outflow, Input.ValvePosition, Input.RainTotal, Input.PanelManual)
                    );
                    List<(Mode, double, string)>[] runs =
                    [
                        [],
                        [],
                    ];
                    foreach (int run in (int[])[0, 1])
                    {
                        Play(settings, sample.Item3, (rig, _) =>
                        {
                            runs[run]
                                .Add((rig.Decision.Mode, rig.Decision.Opening, string.Join(' ', rig.Report.Alarms)));
                            if (run == 0 || runs[run].Count % 23 != 0)
                                return;
                            byte[] saved = rig.Controller.SaveAll();
                            (rig.Controller = new TankController(settings, boot: 0)).Resume(saved);
                        });
                    }

                    Assert.Equal(runs[0], runs[1]);
                },
                100
            );

    private static ControlSettings Station(PumpSettings pumps) =>
        PumpStationTests.Station(
            pumps,
            Input.PumpFault,
            Input.PumpAuto,
            Input.HighFloat,
            Input.LowFloat,
            Input.RainTotal
        ) with
        {
            Interlocks = new() { HighLevelM = 3.8 },
        };

    private static double Raw(ControllerRig rig, Input kind, int pump = 0) =>
        rig.Inputs[new InputPoint(kind, pump)].Reading.OrNull() ?? double.NaN;

    private static double? Believable(ControllerRig rig, Input kind, double min, double max) =>
        Raw(rig, kind) is var value && value >= min && value <= max ? value : null;

    private static ControlSettings Under(LocalStrategy strategy, ControlSettings settings)
    {
        DrainedArea[] areas = [new(new RunoffSurface(50_000, 400, 0.005, 0.012))];
        EstimationSettings around = new()
        {
            Areas = areas,
            Downstream = new DownstreamSettings("D", Basin.Tank, areas, 0.01),
        };
        return StrategySections.Complete(
            settings with
            {
                Strategy = strategy,
                Estimation = around,
            },
            default,
            new ProblemList()
        );
    }

    private static void Play(ControlSettings settings, Event[] timeline, Action<ControllerRig, double> check)
    {
        ControllerRig rig = new(settings, cycleS: 0);
        double trueS = 0;
        foreach (Event next in timeline)
        {
            // A reading that changes in no time at all is a jump, which the signal tests cover.
            if (next.StepS > 0 && !double.IsNaN(rig.Now.MonotonicS))
                next.Apply(rig);

            // A clock that runs backward or gives nonsense lets no time pass; one that leaps ahead is taken at its
            // word.
            trueS += next.StepS > 0 ? next.StepS : 0;
            rig.Now = rig.Now with
            {
                MonotonicS =
                    double.IsNaN(next.StepS) ? double.NaN
                    : double.IsNaN(rig.Now.MonotonicS) ? trueS
                    : rig.Now.MonotonicS + next.StepS,
            };
            check(rig.Cycle(), trueS);
        }
    }

    private sealed record Event(int What, int Pump, double Value, double StepS)
    {
        public void Apply(ControllerRig rig) =>
            _ = What switch
            {
                <= 6 => rig.Level(Value * 4.2),
                7 => rig.Set(Input.Outflow, Value * 100),
                8 => rig.Set(Input.ValvePosition, Value),
                9 => rig.Set(Input.RainTotal, Value * 20),
                10 => rig.Set(Input.DownstreamLevel, Value * 4),
                11 => rig.Set(Input.HighFloat, Math.Round(Value - 0.2)),
                12 => rig.Set(Input.LowFloat, Math.Round(Value + 0.3)),
                13 => rig.Set(Input.PumpFault, Math.Round(Value - 0.3), Pump),
                14 => rig.Set(Input.PumpAuto, Math.Round(Value + 0.3), Pump),
                15 => rig.Set(Input.PanelManual, Math.Round(Value - 0.3)),
                16 => rig.Tell(rig.PlanFor((SetPointKind)Pump, Value, Value / 2) with { LeaseS = 400 * Value }),
                17 => rig.Tell(rig.Manual(Value, 200 * Pump)),
                18 => rig.Tell(rig.Manual(1, Value * 100)),
                19 => Jump(rig),
                _ => rig,
            };

        private ControllerRig Jump(ControllerRig rig)
        {
            rig.Now = new Moment(rig.Now.MonotonicS, DateTime.UnixEpoch.AddYears(Pump * 40));
            return rig;
        }
    }

    private sealed class PumpAudit(PumpSettings limits)
    {
        private readonly List<double>[] starts =
        [
            [],
            [],
            [],
        ];
        private readonly double[] stoppedAtS = [0, 0, 0];
        private readonly bool[] wasOn = new bool[3];
        private double anyStartS = double.NegativeInfinity;

        public int Starts => starts.Sum(list => list.Count);

        public void Check(ControllerRig rig, double nowS)
        {
            for (int pump = 0; pump < 3; pump++)
            {
                bool isOn = rig.Outputs[new OutputPoint(Output.PumpRun, pump)] == 1;
                if (isOn)
                    CheckRunning(rig, pump);
                if (isOn && !wasOn[pump])
                    CheckStart(pump, nowS);
                if (!isOn && wasOn[pump])
                    stoppedAtS[pump] = nowS;
                wasOn[pump] = isOn;
            }

            Assert.InRange(wasOn.Count(on => on), 0, limits.Stages.Count);
            Assert.InRange(rig.Decision.Opening, 0, 1);
        }

        private static bool IsOn(ControllerRig rig, Input kind, int pump = 0) =>
            rig.Inputs[new InputPoint(kind, pump)].Reading.IsOn;

        private void CheckRunning(ControllerRig rig, int pump)
        {
            bool floatsVouch = IsOn(rig, Input.HighFloat) && IsOn(rig, Input.LowFloat);
            bool outvotesLowFloat =
                IsOn(rig, Input.HighFloat) && Believable(rig, Input.Level, -0.3, 6) >= limits.Stages[0].StartLevelM;
            Assert.False(Raw(rig, Input.LowFloat) == 0 && !outvotesLowFloat, "It runs with the low float down.");
            Assert.False(Believable(rig, Input.Level, -0.3, 6) <= 0.3 && !floatsVouch, "It runs dry.");
            Assert.False(
                IsOn(rig, Input.PumpFault, pump) || Raw(rig, Input.PumpAuto, pump) == 0,
                "It runs while tripped or off Auto."
            );
            Assert.InRange(rig.Outputs[new OutputPoint(Output.PumpSpeed, pump)] ?? 0, limits.SpeedMin, 1);
        }

        private void CheckStart(int pump, double nowS)
        {
            Assert.True(nowS - stoppedAtS[pump] >= limits.RestMinS, "It did not rest.");
            Assert.True(nowS - anyStartS >= limits.StaggerS, "Two started together.");
            starts[pump].Add(anyStartS = nowS);
            Assert.InRange(starts[pump].Count(startS => nowS - startS < 3600), 1, limits.StartsPerHourMax);
        }
    }
}

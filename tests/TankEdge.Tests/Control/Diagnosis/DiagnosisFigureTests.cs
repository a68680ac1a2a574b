using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files.Rain;
using TankEdge.Simulation.Faults;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Control.Diagnosis;

/// <summary>The figures of docs/diagnosis.md.</summary>
public sealed class DiagnosisFigureTests(ITestOutputHelper output)
{
    [Fact]
    public void The_demos_storm_asks_for_no_acknowledgement()
    {
        Scenario scenario = Read("astlingen");
        DateTime start = Weather.MadeUp(scenario, seed: 1).From;
        var arisen = AlarmsIn(new RunSetup(scenario, Weather.MadeUp(scenario, seed: 1, start, start.AddHours(12))));
        output.WriteLine($"{arisen.Count} alarms");
        Assert.NotEmpty(arisen);
        Assert.All(arisen, one => Assert.Equal(AlarmState.SuppressedByDesign, one.Alarm.State));
    }

    [Fact]
    public void The_Helsinki_record_gives_at_most_one_diagnosis()
    {
        double[][] rows = Helsinki.Rows();
        ControllerRig rig = new(
            Helsinki.Tunnel(rows) with
            {
                Signals = [new(new InputPoint(Input.Level)), new(new InputPoint(Input.Outflow))],
            },
            cycleS: 900
        );
        List<string?> raised = [];
        rig.Controller.Happened += record => raised.Add(record.State == "unacknowledged" ? record.Subject : null);
        foreach (double[] row in rows)
            rig.Level(row[0]).Set(Input.Outflow, row[2] / 3.6).Cycle();

        string[] names = [.. raised.OfType<string>()];
        output.WriteLine($"{rows.Length} rows: {string.Join(' ', names.CountBy(name => name))}");
        Assert.InRange(names.Length, 0, 1);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("astlingen", true)]
    [InlineData("astlingen", false)]
    [InlineData("proving-ground", true)]
    [InlineData("proving-ground", false)]
    public void A_real_year_gives_a_tank_at_most_one_false_diagnosis(string name, bool isMetered)
    {
        Scenario read = Read(name);
        Scenario scenario = read with
        {
            Imperfections = read.Imperfections with { LevelNoiseM = 0.01, ModelError = 0.2 },
        };
        ProblemList problems = new();
        RainSeries rain = RainFile.Read(
            Repository.SharedData("luxembourg/haute-sure-2010.csv"),
            new RainFileOptions { Stamp = RainStamp.End },
            problems
        );
        RunSetup year = new(scenario, Weather.Recorded(scenario, rain, default, problems)) { NoLink = true };
        var diagnoses = AlarmsIn(isMetered ? year : FaultSurvey.WithoutMeters(year))
            .Where(one =>
                one.Alarm.Kind is (>= AlarmKind.LevelFrozen and <= AlarmKind.DryWeatherLevel) or AlarmKind.OutletBlocked
            )
            .ToList();
        diagnoses.ForEach(one => output.WriteLine($"{one.TankId} {one.Alarm.Name}"));
        Assert.All(diagnoses.CountBy(one => one.TankId), tank => Assert.InRange(tank.Value, 0, 1));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Frozen_noisy_and_drifting_levels_are_alarmed_in_time_in_the_survey()
    {
        Scenario scenario = Read("proving-ground");
        RunSetup[] days = [.. Enumerable.Range(1, 20).Select(seed => FaultDraw.Day(scenario, seed))];
        foreach (
            FaultKind kind in (FaultKind[])[FaultKind.SensorFrozen, FaultKind.SensorNoisy, FaultKind.SensorDrifting]
        )
        {
            Timeliness timing = FaultSurvey.Time(days, kind);
            Assert.InRange(timing.Mattered, 10, 20);
            Assert.InRange(timing.Mattered - timing.InTime, 0, 1);
        }
    }

    // At the first two the reading sinks into the sump while the water stands above it. At the others an off-line
    // tank fills behind its shut valve.
    [Theory]
    [InlineData(76)]
    [InlineData(93)]
    [InlineData(9)]
    [InlineData(109)]
    public void A_drift_is_found_in_time_where_no_orifice_gives_a_second_level(int seed)
    {
        RunSetup day = FaultDraw.Day(Read("proving-ground"), seed);
        Assert.Equal(new Timeliness(1, 1, 1), FaultSurvey.Time([day], FaultKind.SensorDrifting));
    }

    private static Scenario Read(string name) => ScenarioFile.Read(ScenarioFile.Find(name), new ProblemList());

    // Each time that an alarm arises. Looking every five minutes keeps a year fast.
    private static List<(string TankId, AlarmStatus Alarm)> AlarmsIn(RunSetup setup)
    {
        using ClosedLoop loop = new(setup);
        List<(string, AlarmStatus)> arisen = [];
        IReadOnlyList<AlarmStatus>[] before = [.. loop.Control.Edges.Select(_ => Array.Empty<AlarmStatus>())];
        while (!loop.World.HasEnded)
        {
            loop.Advance(loop.World.Now.Utc.AddMinutes(5), _ => { });
            for (int edge = 0; edge < before.Length; edge++)
            {
                TankReport report = loop.Control.Edges[edge].Report();
                arisen.AddRange(
                    from alarm in report.Alarms.Except(before[edge])
                    where alarm.State != AlarmState.ReturnedUnacknowledged
                    select (report.TankId, alarm)
                );
                before[edge] = report.Alarms;
            }
        }

        return arisen;
    }
}

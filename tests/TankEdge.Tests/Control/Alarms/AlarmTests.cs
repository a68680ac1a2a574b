using TankEdge.Control;
using TankEdge.Control.Decisions;
using TankEdge.Control.Signals;
using TankEdge.Control.Spills;
using TankEdge.Control.Strategies;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Core.Tanks;
using static TankEdge.Core.Messages.AlarmState;
using static TankEdge.Tests.Control.ControllerRig;

namespace TankEdge.Tests.Control.Alarms;

public sealed class AlarmTests
{
    private readonly ControllerRig rig = new ControllerRig(Basin).Level(1).Cycle();
    private readonly List<JournalRecord> records = [];

    public AlarmTests() => rig.Controller.Happened += records.Add;

    [Fact]
    public void An_alarm_waits_for_its_delay_and_ends_only_beyond_its_dead_band()
    {
        Assert.Equal([Normal, Normal, Normal, Unacknowledged], [At(3.7, 9), At(1, 1), At(3.7, 10), At(3.7, 1)]);
        Assert.Equal(
            [Acknowledged, Acknowledged, Acknowledged, Normal],
            [After(AlarmAction.Acknowledge), At(3.55, 600), At(3.4, 60), At(3.4, 1)]
        );
        Assert.Equal(
            ["high-level unacknowledged", "high-level acknowledged", "night shift accepted", "high-level normal"],
            records.Select(record => $"{record.Subject} {record.State}")
        );
    }

    [Fact]
    public void An_alarm_that_came_and_went_stays_until_it_is_acknowledged() =>
        Assert.Equal(
            [Unacknowledged, ReturnedUnacknowledged, Unacknowledged, ReturnedUnacknowledged, Normal],
            [At(3.7, 20), At(1, 3600), At(3.7, 20), At(1, 100), After(AlarmAction.Acknowledge)]
        );

    [Fact]
    public void A_shelved_alarm_returns_by_itself_and_one_out_of_service_does_not()
    {
        Assert.Equal([Shelved, Shelved, Unacknowledged], [After(AlarmAction.Shelve, 600), At(3.7, 590), At(3.7, 20)]);
        Assert.Equal(
            [OutOfService, OutOfService, OutOfService],
            [After(AlarmAction.RemoveFromService), At(3.7, 9999), After(AlarmAction.Acknowledge)]
        );
        Assert.Equal(Verdict.Refused, rig.Report.AlarmEcho?.Verdict);
        Assert.Equal(Unacknowledged, After(AlarmAction.ReturnToService));
    }

    [Fact]
    public void Alarm_states_and_manual_mode_survive_a_restart()
    {
        At(3.7, 20);
        After(AlarmAction.Acknowledge);
        byte[] saved = rig.Tell(rig.Manual(0.8, 600)).For(200).Controller.SaveDurable();
        rig.Controller = new TankController(Basin, Boot + 1);
        rig.Controller.Restart(saved, rig.Now.Utc.AddHours(5));
        Assert.Equal((Acknowledged, Mode.Manual), (At(3.7, 400), rig.Decision.Mode));
        Assert.Equal(Mode.Autonomous, rig.Cycle().Decision.Mode);
        Assert.Equal(620.0 / (620 + (5 * 3600)), rig.Report.Spills.MonitoredShare, 1e-3);
    }

    [Theory]
    [InlineData(100, false, 300)]
    [InlineData(30 * 86400, false, 0)]
    [InlineData(30 * 86400, true, 50)]
    [InlineData(-30 * 86400, false, 400)]
    public void A_restored_manual_command_ends_by_the_wall_clock_too(double laterS, bool startsUnset, int manualS)
    {
        byte[] saved = rig.Level(1).Cycle().Tell(rig.Manual(0.8, 600)).For(200).Controller.SaveDurable();
        DateTime utc = rig.Now.Utc.AddSeconds(laterS);
        rig.Now = rig.Now with { Utc = startsUnset ? DateTime.UnixEpoch : utc };
        rig.Controller = new TankController(Basin, Boot + 1);
        rig.Controller.Restart(saved, rig.Now.Utc);
        int lasted = 0;
        for (; rig.Cycle().Decision.Mode == Mode.Manual; lasted++)
            rig.Now = startsUnset && lasted == 49 ? rig.Now with { Utc = utc } : rig.Now;
        Assert.InRange(lasted, manualS - 1, manualS + 1);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_strategy_that_throws_or_talks_nonsense_leads_to_safe_outputs_and_an_alarm(bool throws)
    {
        rig.Controller = new TankController(Basin, Boot, new BrokenStrategy(throws));
        rig.Cycle().Expect(Mode.Safe, 0.3, ReasonCode.StrategyFailed);
        Assert.Equal([new AlarmStatus(AlarmKind.StrategyFailed, Unacknowledged)], rig.Report.Alarms);
    }

    [Theory]
    [InlineData(1, 0.0, 12.0)]
    [InlineData(2, 0.0, 13.0)]
    [InlineData(2, 0.0, 36.0)]
    [InlineData(3, 0.0, 37.0)]
    [InlineData(1, 0.0, 0.1, 11.0, 11.1)]
    [InlineData(3, 0.0, 0.1, 40.0, 40.1, 53.0, 53.1)]
    [InlineData(2, 0.0, 0.1, 13.0, 13.1, 35.0, 35.1)]
    public void Spills_are_counted_by_the_12_24_method(long count, params double[] hours)
    {
        SpillCounter counter = new();
        foreach (double[] spill in hours.Chunk(2))
            counter.Add(spill[0] * 3600, spill[1] * 3600);
        Assert.Equal(count, counter.Count);
    }

    [Fact]
    public void A_spill_is_logged_once_with_its_times_and_its_volume_over_the_weir()
    {
        ControllerRig weired = new ControllerRig(Basin with { Tank = Basin.Tank with { Weir = new Weir(5) } })
            .Level(3.9)
            .For(100);
        weired.Controller.Happened += records.Add;
        DateTime start = weired.Now.Utc.AddSeconds(-1);
        weired
            .Level(4.25)
            .For(600)
            .Level(3.99)
            .For(100)
            .Level(4.25)
            .For(400)
            .Level(3.9)
            .For(400)
            .Level(double.NaN)
            .For(400);

        // 1.15 m³/s for 1,000 s.
        JournalRecord spill = Assert.Single(records, record => record.Kind == RecordKind.Spill);
        Assert.Equal(
            (start.AddSeconds(1100), 1100, 1150),
            (spill.Utc, spill.DurationS, Math.Round(spill.OverflowM3 ?? 0, 6))
        );
        Assert.Equal(
            (false, 1, 0.8),
            (
                weired.Report.Spills.IsSpilling,
                weired.Report.Spills.Count,
                Math.Round(weired.Report.Spills.MonitoredShare, 3)
            )
        );
    }

    private AlarmState At(double levelM, double seconds) =>
        rig.Level(levelM).For(seconds).Report.Alarms.FirstOrDefault(alarm => alarm.Kind == AlarmKind.HighLevel).State;

    private AlarmState After(AlarmAction action, double durationS = 0)
    {
        ManualCommand header = rig.Manual(0, 0);
        rig.Tell(
            new AlarmCommand
            {
                CoordinatorEpoch = header.CoordinatorEpoch,
                Number = header.Number,
                EdgeBoot = header.EdgeBoot,
                AnswersReport = header.AnswersReport,
                Operator = header.Operator,
                Alarm = AlarmKind.HighLevel,
                Action = action,
                DurationS = durationS,
            }
        );
        return At(rig.Report.LevelM.OrNull() ?? 0, 1);
    }

    private sealed class BrokenStrategy(bool throws) : IStrategy
    {
        public bool TryDecide(Situation seen, double levelM, out SetPoint setPoint)
        {
            setPoint = throws ? throw new InvalidOperationException("a bug") : SetPoint.Opening(double.NaN, default);
            return true;
        }
    }
}

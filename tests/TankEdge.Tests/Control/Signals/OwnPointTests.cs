using TankEdge.Control;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;

namespace TankEdge.Tests.Control.Signals;

/// <summary>The example's points. The current is in tenths of an ampere, and the gas in µA for 0 to 100 ppm.</summary>
public sealed class OwnPointTests
{
    private ControlSettings site = TwoOutlets.Site().Control;

    [Fact]
    public void An_alarm_waits_for_its_delay_and_ends_only_beyond_its_dead_band()
    {
        ControllerRig rig = Start();
        Assert.Null(StateOf(Set(rig, "motorCurrent", 180).For(60), "motorCurrent"));
        Assert.Null(StateOf(Set(rig, "motorCurrent", 181).For(9), "motorCurrent"));
        Assert.Equal(AlarmState.Unacknowledged, StateOf(rig.For(2), "motorCurrent"));
        Assert.Equal(AlarmState.Unacknowledged, StateOf(Set(rig, "motorCurrent", 171).For(60), "motorCurrent"));
        Assert.Equal(AlarmState.ReturnedUnacknowledged, StateOf(Set(rig, "motorCurrent", 169).For(60), "motorCurrent"));
    }

    [Fact]
    public void A_broken_loop_is_a_failed_sensor_and_neither_ends_the_alarm_nor_is_recorded()
    {
        ControllerRig rig = Start();
        List<JournalRecord> events = [];
        rig.Controller.Happened += events.Add;
        Set(rig, "gas", 8000).For(5);
        Assert.Equal(25, rig.Controller.Describe(RecordKind.Sample).Values?["gas"]);

        Set(rig, "gas", 0).For(120);
        Assert.Equal(AlarmState.Unacknowledged, StateOf(rig, "gas"));
        Assert.False(rig.Controller.Describe(RecordKind.Sample).Values?.ContainsKey("gas"));
        Assert.Equal(
            [
                ("points.gas", "Hydrogen sulphide is above 10 ppm. Do not enter the tank. Ventilate it first."),
                ("sensor-fault", "The input points.gas is failed."),
            ],
            events.Select(record => (record.Subject, record.Text))
        );
    }

    [Theory]
    [InlineData("whenOff: false", 1, true)]
    [InlineData("whenOff: false", 0, false)]
    [InlineData("whenOff: true", 0, true)]
    [InlineData("whenOff: true", 1, false)]
    public void A_contact_raises_its_alarm_in_the_stated_state(string when, double raw, bool isRaised)
    {
        site = TwoOutlets.Site("priority: low", when).Control;
        Assert.Equal(isRaised, StateOf(Set(Start(), "door", raw).For(2), "door") is not null);
    }

    [Theory]
    [InlineData("POINT gas VALUE > 10", "gas", 8000)]
    [InlineData("POINT Door STATUS = ON", "door", 1)]
    public void A_rule_acts_on_a_point(string premise, string point, double raw)
    {
        site = WithRule(premise);
        ControllerRig rig = Start().For(120);
        Assert.Equal(0.5, rig.Controller.DecisionOf(0).Opening, 1e-9);
        Assert.Equal(0.2, Set(rig, point, raw).For(120).Controller.DecisionOf(0).Opening, 1e-9);
    }

    [Theory]
    [InlineData("POINT gass VALUE > 10", "No point 'GASS' is known here.")]
    [InlineData("POINT gas STATUS = ON", "'GAS' is not a contact.")]
    public void A_rule_about_a_point_that_does_not_fit_is_refused(string premise, string cause) =>
        Assert.Equal(
            cause,
            Assert.Single(Assert.Throws<InputException>(() => WithRule(premise)).Problems, one => !one.IsWarning).Cause
        );

    private static ControlSettings WithRule(string premise) =>
        TwoOutlets
            .Site(
                "devices:",
                $"""
                strategy: rules
                rules: |
                  RULE r
                  IF {premise}
                  THEN ORIFICE throttle SETTING = 0.2
                  ELSE ORIFICE throttle SETTING = 0.5
                devices:
                """
            )
            .Control;

    private static AlarmState? StateOf(ControllerRig rig, string name) =>
        rig
            .Report.Alarms.Where(alarm => alarm.Subject == name)
            .Select(alarm => (AlarmState?)alarm.State)
            .FirstOrDefault();

    // Only the level and the own points are wired, so that nothing else raises an alarm.
    private ControllerRig Start()
    {
        ControlSettings wired = site with
        {
            Signals = [.. site.Signals.Where(signal => signal.Point.IsOwn || signal.Point.Kind == Input.Level)],
        };
        return Set(Set(Set(new ControllerRig(wired).Level(1), "door", 0), "motorCurrent", 0), "gas", 4000);
    }

    private ControllerRig Set(ControllerRig rig, string name, double raw)
    {
        rig.Inputs[site.Signals.Single(signal => $"{signal.Point}" == $"points.{name}").Point] = new RawInput(
            Reading.Of(raw)
        );
        return rig;
    }
}

using TankEdge.Core.Messages;
using TankEdge.Link.Metrics;

namespace TankEdge.Tests.Link.Sparkplug;

public sealed class TagWriteTests
{
    [Fact]
    public void A_set_point_and_a_duration_in_either_order_make_one_command_and_are_then_forgotten()
    {
        TagWrites tags = new(mayCommand: true);
        Assert.Null(tags.Write(new() { ["Manual/DurationS"] = 600L }));
        Assert.Null(tags.Write(new() { ["Command/Kind"] = "outflow" }));
        var manual = (ManualCommand)tags.Write(new() { ["Manual/SetPoint"] = 40.0 })!;
        Assert.Equal((SetPointKind.Outflow, 0.04, 600, "scada:unnamed"), (manual.Kind, manual.Value, manual.DurationS, manual.Operator));
        Assert.Null(tags.Write(new() { ["Manual/SetPoint"] = 0.5 }));
    }

    [Fact]
    public void One_write_hands_back_or_acknowledges()
    {
        TagWrites tags = new(mayCommand: true);
        Assert.Equal(0, ((ManualCommand)tags.Write(new() { ["Manual/DurationS"] = 0.0 })!).DurationS);
        var alarm = (AlarmCommand)tags.Write(new() { ["Alarms/high-level"] = "acknowledged" })!;
        Assert.Equal((AlarmKind.HighLevel, AlarmAction.Acknowledge), (alarm.Alarm, alarm.Action));
    }

    [Fact]
    public void Half_a_command_is_forgotten_after_eight_pings()
    {
        TagWrites tags = new(mayCommand: true);
        tags.Write(new() { ["Manual/SetPoint"] = 0.0 });
        Assert.Equal(7, Enumerable.Range(0, 20).First(_ => tags.Ping()));
        Assert.Null(tags.Write(new() { ["Manual/DurationS"] = 60.0 }));
    }

    [Theory]
    [InlineData("Manual/DurationS", 0.0, "link.scada: commands")]
    [InlineData("Manual/DurationS", "soon", "takes a value of the type Double")]
    [InlineData("Journal/ConfirmedNumber", 5L, "cannot be written")]
    [InlineData("Alarms/no-such", "acknowledge", "a known Alarm/Name")]
    public void A_write_that_does_not_act_is_answered(string name, object value, string answer)
    {
        TagWrites tags = new(mayCommand: false);
        Assert.Null(tags.Write(new() { [name] = value }));
        Assert.Contains(answer, tags.Answer, StringComparison.Ordinal);
    }
}

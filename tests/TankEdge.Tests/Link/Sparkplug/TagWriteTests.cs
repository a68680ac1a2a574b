using Microsoft.Extensions.Time.Testing;
using TankEdge.Core.Messages;
using TankEdge.Link.Metrics;

namespace TankEdge.Tests.Link.Sparkplug;

public sealed class TagWriteTests
{
    private readonly FakeTimeProvider clock = new();

    [Fact]
    public void Tags_in_any_order_make_one_command_whatever_is_acknowledged_in_between()
    {
        TagWrites tags = new(mayCommand: true, clock);
        Assert.Empty(tags.Write(new() { ["Manual/DurationS"] = 600L }));
        Assert.Empty(tags.Write(new() { ["Command/Kind"] = "outflow" }));
        Assert.Equal(
            [(AlarmKind.HighLevel, AlarmAction.Acknowledge), (AlarmKind.Overflow, AlarmAction.Acknowledge)],
            tags.Write(new() { ["Alarms/high-level"] = "acknowledged", ["Alarms/overflow"] = "acknowledge" })
                .Cast<AlarmCommand>()
                .Select(alarm => (alarm.Alarm, alarm.Action))
        );
        var manual = (ManualCommand)Assert.Single(tags.Write(new() { ["Manual/SetPoint"] = 40.0 }));
        Assert.Equal(
            (SetPointKind.Outflow, 0.04, 600, "scada:unnamed"),
            (manual.Kind, manual.Value, manual.DurationS, manual.Operator)
        );
        Assert.Empty(tags.Staged);
    }

    [Fact]
    public void One_write_hands_back_and_shelving_waits_for_its_time()
    {
        TagWrites tags = new(mayCommand: true, clock);
        Assert.Equal(0, ((ManualCommand)Assert.Single(tags.Write(new() { ["Manual/DurationS"] = 0.0 }))).DurationS);
        Assert.Empty(tags.Write(new() { ["Alarms/high-level"] = "shelve" }));
        Assert.Equal(60, ((AlarmCommand)Assert.Single(tags.Write(new() { ["Alarm/DurationS"] = 60.0 }))).DurationS);
    }

    [Fact]
    public void Half_a_command_is_forgotten_and_an_old_write_is_refused()
    {
        TagWrites tags = new(mayCommand: true, clock);
        tags.Write(new() { ["Manual/SetPoint"] = 0.0 });
        clock.Advance(TimeSpan.FromMinutes(2));
        Assert.Empty(tags.Write(new() { ["Manual/DurationS"] = 60.0 }));
        Assert.Empty(tags.Write(new() { ["Manual/SetPoint"] = 0.0 }, clock.GetUtcNow().UtcDateTime.AddMinutes(-6)));
        Assert.Contains("five minutes old", tags.Answer, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Manual/DurationS", 0.0, "link.scada: commands")]
    [InlineData("Manual/DurationS", "soon", "takes a value of the type Double")]
    [InlineData("Journal/ConfirmedNumber", 5L, "cannot be written")]
    [InlineData("Alarms/no-such", "acknowledge", "a known Alarm/Name")]
    public void A_write_that_does_not_act_is_answered(string name, object value, string answer)
    {
        TagWrites tags = new(mayCommand: false, clock);
        Assert.Empty(tags.Write(new() { [name] = value }));
        Assert.Contains(answer, tags.Answer, StringComparison.Ordinal);
    }
}

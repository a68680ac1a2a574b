using Microsoft.Extensions.Time.Testing;
using TankEdge.FieldIo.Modbus;

namespace TankEdge.Tests.FieldIo.Modbus;

public sealed class UnitRosterTests
{
    private static readonly ModbusUnit Dead = new(1, TimeSpan.FromSeconds(5));

    private readonly FakeTimeProvider clock = new();

    [Fact]
    public void A_silent_unit_holds_up_a_shared_line_only_briefly_but_in_full_every_five_minutes()
    {
        UnitRoster roster = new(clock);
        roster.NoteSilence(Dead.Id);
        Assert.Equal(5, roster.GrantWait(Dead).TotalSeconds);

        roster.NoteAnswer(2, TimeSpan.FromMilliseconds(100));
        Assert.Equal(0.3, roster.GrantWait(Dead).TotalSeconds);

        clock.Advance(TimeSpan.FromMinutes(5));
        Assert.Equal((5, 0.3), (roster.GrantWait(Dead).TotalSeconds, roster.GrantWait(Dead).TotalSeconds));
    }

    [Fact]
    public void A_unit_that_was_never_heard_may_only_be_slow_and_is_waited_for_every_half_minute()
    {
        UnitRoster roster = new(clock);
        roster.NoteSilence(Dead.Id);
        roster.NoteAnswer(2, TimeSpan.FromMilliseconds(100));
        clock.Advance(TimeSpan.FromSeconds(30));
        Assert.Equal((5, 0.3), (roster.GrantWait(Dead).TotalSeconds, roster.GrantWait(Dead).TotalSeconds));
    }
}

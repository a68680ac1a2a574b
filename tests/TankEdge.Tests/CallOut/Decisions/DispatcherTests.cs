using TankEdge.CallOut.Decisions;
using TankEdge.CallOut.Sending;
using TankEdge.Core.Messages;
using static TankEdge.Core.Messages.AlarmState;
using static TankEdge.Tests.CallOut.Decisions.DispatcherRig;

namespace TankEdge.Tests.CallOut.Decisions;

/// <summary>With the defaults: gather for 30 s, space by 300 s, return after 300 s and repeat after an hour.</summary>
public sealed class DispatcherTests
{
    private const string Duty = $"recipients: {{duty: {{{Hook}}}}}";
    private const string Chain = $"recipients: {{duty: {{{Hook}}}, chief: {{{Hook}, afterS: 900}}}}";
    private const string Heartbeat = "heartbeat: {url: 'http://127.0.0.1:1/'}";
    private const string SilentP1 = "tanks-silent: Nothing is heard from P1.";
    private const double DayS = 86400;

    [Fact]
    public void An_alarm_is_escalated_and_repeated_until_acknowledged_and_all_who_were_told_hear_of_its_return()
    {
        DispatcherRig rig = new(Chain);
        rig.Set(Unacknowledged);
        Assert.Equal(
            ["30 duty: raised overflow", "930 chief: escalated overflow", "3660 duty: unacknowledged overflow"],
            rig.Pass(4000)
        );
        rig.Set(Acknowledged);
        Assert.Empty(rig.Pass(DayS));
        rig.Set(Normal);
        Assert.Equal(["330 duty: returned overflow", "330 chief: returned overflow"], rig.Pass(DayS));
        Assert.Empty(rig.Dispatcher.Incidents.All);
    }

    [Theory]
    [InlineData(Shelved)]
    [InlineData(SuppressedByDesign)]
    [InlineData(OutOfService)]
    [InlineData(Acknowledged)]
    public void An_alarm_that_is_dealt_with_calls_nobody_and_has_not_returned(AlarmState state)
    {
        DispatcherRig rig = new(Chain);
        rig.Set(state);
        Assert.Empty(rig.Pass(DayS));
        rig.Set(Unacknowledged);
        Assert.Equal(["30 duty: raised overflow"], rig.Pass(600));
        rig.Set(state);
        Assert.Empty(rig.Pass(DayS));
        rig.Set(Unacknowledged);
        Assert.Equal(["30 duty: raised overflow", "930 chief: escalated overflow"], rig.Pass(1000));
    }

    [Fact]
    public void A_low_priority_calls_only_those_who_ask_and_a_higher_one_does_not_wait_its_turn()
    {
        DispatcherRig rig = new($"recipients: {{all: {{{Hook}, priority: low}}, urgent: {{{Hook}, priority: high}}}}");
        rig.Set(Unacknowledged, AlarmKind.GaugeDead, "A");
        Assert.Equal(["30 all: raised gauge-dead"], rig.Pass(40));
        rig.Set(Unacknowledged);
        Assert.Equal(
            ["30 all: raised overflow, unacknowledged gauge-dead", "30 urgent: raised overflow"],
            rig.Pass(40)
        );
        rig.Set(Unacknowledged, AlarmKind.MainsFailure, "B");
        Assert.Empty(rig.Pass(290));
        Assert.Equal(2, rig.Pass(10).Count);
    }

    [Fact]
    public void A_storm_over_a_thousand_tanks_is_one_message_of_limited_length()
    {
        DispatcherRig rig = new(Duty);
        foreach (int[] wave in Enumerable.Range(0, 1000).Chunk(400))
        {
            foreach (int tank in wave)
                rig.Set(Unacknowledged, tank == 999 ? AlarmKind.Overflow : AlarmKind.HighLevel, $"T{tank}");
            rig.Pass(10);
        }

        rig.Pass(3000);
        Letter letter = Letter.Of(Assert.Single(rig.Delivered), TimeZoneInfo.Utc);
        Assert.Equal("TankEdge small: raised T999 overflow (high); 1000 raised", letter.Subject);
        Assert.Equal((100, 900), (letter.Alarms.Count, letter.Omitted));
    }

    [Fact]
    public void Alarms_beyond_the_limit_raise_an_alarm_of_their_own()
    {
        DispatcherRig rig = new(Duty);
        for (int tank = 0; tank <= IncidentList.TankIncidentsMax; tank++)
            rig.Set(Unacknowledged, AlarmKind.HighLevel, $"T{tank}");
        rig.Pass(40);
        Assert.Contains(
            "more than 20000 alarms",
            Assert.Single(rig.Delivered).Entries[0].Text,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_flapping_alarm_is_one_alarm_and_still_escalates()
    {
        DispatcherRig rig = new(Chain);
        for (int flap = 0; flap < 25; flap++)
        {
            rig.Set(Unacknowledged);
            rig.Pass(20);
            rig.Set(ReturnedUnacknowledged);
            rig.Pass(100);
        }

        rig.Pass(DayS);
        Assert.Equal(
            [News.Raised, News.Escalated, News.Returned, News.Returned],
            rig.Delivered.Select(message => Assert.Single(message.Entries).News)
        );
    }

    [Fact]
    public void A_silent_tanks_alarm_has_not_returned_and_calls_until_the_silence_is_acknowledged()
    {
        DispatcherRig rig = new(Chain);
        rig.Set(Unacknowledged);
        rig.Pass(600);
        rig.Silence("P1");
        rig.Troubles = [SilentP1];
        Assert.Equal(
            ["30 duty: raised tanks-silent, unacknowledged overflow", "330 chief: escalated overflow"],
            rig.Pass(600)
        );
        Assert.True(rig.Dispatcher.Incidents.Acknowledge("tanks-silent", "olga"));
        Assert.Empty(rig.Pass(DayS));
    }

    [Fact]
    public void A_further_silent_tank_calls_again_but_one_that_comes_back_or_another_changed_sentence_does_not()
    {
        DispatcherRig rig = new(Duty) { Troubles = [SilentP1, "planner-failing: One reason."] };
        rig.Silence("P1");
        rig.Pass(600);
        rig.Dispatcher.Incidents.Acknowledge("tanks-silent", "olga");
        rig.Dispatcher.Incidents.Acknowledge("planner-failing", "olga");
        rig.Silence("P2");
        rig.Troubles = ["tanks-silent: Nothing is heard from P1, P2.", "planner-failing: Another reason."];
        Assert.Equal(["30 duty: raised tanks-silent"], rig.Pass(600));
        rig.Dispatcher.Incidents.Acknowledge("tanks-silent", "olga");
        rig.Set(Normal, tank: "P2");
        rig.Troubles[0] = SilentP1;
        Assert.Empty(rig.Pass(DayS));
    }

    [Fact]
    public void A_tank_that_falls_silent_as_another_returns_calls_again()
    {
        DispatcherRig rig = new(Duty) { Troubles = [SilentP1] };
        rig.Silence("P1");
        rig.Tanks["P3"] = CallingNetwork.Tank("P3") with { IsStale = true };
        rig.Pass(600);
        rig.Dispatcher.Incidents.Acknowledge("tanks-silent", "olga");
        rig.Set(Normal);
        rig.Set(Normal, tank: "P3");
        rig.Silence("P2");
        Assert.Equal(["30 duty: raised tanks-silent"], rig.Pass(600));
    }

    [Fact]
    public void An_alarm_that_came_and_went_between_two_looks_is_told_once()
    {
        DispatcherRig rig = new(Duty);
        rig.Pass(10);
        rig.Set(ReturnedUnacknowledged);
        rig.Pass(DayS);
        Assert.InRange(rig.Delivered.Count, 1, 2);
        Assert.Empty(rig.Dispatcher.Incidents.All);
    }

    [Fact]
    public void Two_blips_of_the_link_call_nobody()
    {
        DispatcherRig rig = new(Duty);
        foreach (int _ in (int[])[1, 2])
        {
            rig.Troubles = ["link: Connecting."];
            rig.Pass(10);
            rig.Troubles = [];
            rig.Pass(120);
        }

        rig.Pass(DayS);
        Assert.Empty(rig.Delivered);
    }

    [Fact]
    public void The_heartbeat_stops_when_the_last_recipient_fails_long_after_the_first()
    {
        DispatcherRig rig = new($"recipients: {{duty: {{{Hook}}}, chief: {{{Hook}}}}}, {Heartbeat}");
        rig.Dead.Add("chief");
        rig.Set(Unacknowledged);
        rig.Pass(1800);
        rig.Dispatcher.Incidents.Acknowledge("call-out-failing", "olga");
        rig.Dead.Add("duty");
        rig.Pass(3 * 3600);
        int heartbeats = rig.Heartbeats;
        rig.Pass(3600);
        Assert.Equal(heartbeats, rig.Heartbeats);
    }

    [Fact]
    public void The_links_trouble_calls_only_if_it_lasts()
    {
        DispatcherRig rig = new(Duty) { Troubles = ["link: Connecting."] };
        rig.Pass(30);
        rig.Troubles = [];
        Assert.Empty(rig.Pass(600));
        rig.Troubles = ["link: Refused."];
        Assert.Equal(["90 duty: raised link"], rig.Pass(600));
    }

    [Fact]
    public void A_restart_repeats_nothing_returns_nothing_and_keeps_the_escalation_and_acknowledgements()
    {
        DispatcherRig rig = new(Chain) { Troubles = ["history-failing: Full.", "planner-failing: Slow."] };
        rig.Set(Unacknowledged);
        rig.Pass(410);
        rig.Dispatcher.Incidents.Acknowledge("history-failing", "olga");
        rig.Restart();
        Assert.Empty(rig.Pass(400));
        rig.Set(Unacknowledged);
        rig.Troubles = ["history-failing: Full."];
        Assert.Equal(["130 chief: escalated overflow"], rig.Pass(600));
        rig.Set(Acknowledged);

        // The coordinator has 1,800 s to find its own alarms again, of which 1,000 have passed.
        Assert.Equal(["1130 duty: returned planner-failing"], rig.Pass(DayS));
    }

    [Fact]
    public void After_a_dead_server_and_a_restart_one_message_tells_what_stands_and_what_came_and_went()
    {
        DispatcherRig rig = new(Duty) { Dead = { "duty" } };
        rig.Set(Unacknowledged);
        rig.Set(Unacknowledged, AlarmKind.MainsFailure, "A");
        rig.Pass(600);
        rig.Set(ReturnedUnacknowledged);
        rig.Pass(DayS);
        Assert.Equal("Call-outs do not reach duty. It is down.", rig.Dispatcher.Trouble);
        rig.Restart();
        rig.Dead.Clear();
        Assert.Equal(["30 duty: raised mains-failure, raised call-out-failing, came-and-went overflow"], rig.Pass(600));
    }

    [Fact]
    public void Others_are_told_of_a_dead_recipient_who_is_tried_until_a_message_arrives()
    {
        DispatcherRig rig = new($"recipients: {{duty: {{{Hook}}}, pager: {{{Hook}}}}}") { Dead = { "pager" } };
        rig.Set(Unacknowledged);
        Assert.Equal("330 duty: raised call-out-failing, unacknowledged overflow", rig.Pass(600)[^1]);
        rig.Set(Acknowledged);
        rig.Dispatcher.Incidents.Acknowledge("call-out-failing", "olga");
        rig.Pass(DayS);
        Assert.NotNull(rig.Dispatcher.Trouble);
        rig.Dead.Clear();
        rig.Pass(1000);
        Assert.Equal(LetterKind.Recovered, Letter.Of(rig.Delivered[^2], TimeZoneInfo.Utc).Kind);
        Assert.Equal(News.Returned, Assert.Single(rig.Delivered[^1].Entries).News);
    }

    [Fact]
    public void A_further_dead_recipient_undoes_the_acknowledgement_of_the_first()
    {
        DispatcherRig rig = new(Chain) { Dead = { "duty", "chief" } };
        rig.Set(Unacknowledged);
        rig.Pass(600);
        Assert.True(rig.Dispatcher.Incidents.Acknowledge("call-out-failing", "olga"));
        rig.Pass(600);
        Assert.Equal(Stage.Unacknowledged, rig.Dispatcher.Incidents.Own("call-out-failing")?.Stage);
    }

    [Fact]
    public void An_alarm_that_ends_while_its_message_is_under_way_still_has_its_return_told()
    {
        DispatcherRig rig = new($"{Duty}, gatherS: 0, returnAfterS: 0, spacingS: 0");
        rig.Set(Unacknowledged);
        Message slow = Assert.Single(rig.Beat());
        rig.Set(Acknowledged);
        rig.Pass(10);
        rig.Set(Normal);
        Assert.Empty(rig.Pass(30));
        rig.Dispatcher.Finish(slow, failure: null);
        Assert.Equal(["0 duty: returned overflow"], rig.Pass(600));
    }

    // Luxembourg went from UTC+1 to UTC+2 on Sunday, 30 March 2025. So 07:00 on Monday is 05:00 UTC.
    [Fact]
    public void An_alarm_waits_for_the_shift_in_summer_time_and_escalates_only_from_then()
    {
        const string Days = $"{Hook}, hours: 'Mon-Fri 07:00-16:00'";
        DispatcherRig rig = new(
            $"timeZone: Europe/Luxembourg, recipients: {{duty: {{{Days}}}, chief: {{{Days}, afterS: 900}}}}"
        );
        rig.Now = new(0, new DateTime(2025, 3, 29, 5, 0, 0, DateTimeKind.Utc));
        rig.Set(Unacknowledged);
        Assert.Empty(rig.Pass(2 * DayS));
        Assert.Equal(["30 duty: raised overflow", "920 chief: escalated overflow"], rig.Pass(1000));
        Assert.Contains(
            "since 2025-03-29 06:00 +01:00",
            Letter.Of(rig.Delivered[0], rig.Dispatcher.Settings.TimeZone).Text,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_next_shift_is_told_of_what_the_last_left_unacknowledged()
    {
        DispatcherRig rig = new(
            $"timeZone: UTC, recipients: {{early: {{{Hook}, hours: '00:00-12:10'}}, "
                + $"late: {{{Hook}, hours: '12:10-24:00'}}}}"
        );
        rig.Set(Unacknowledged);
        Assert.Equal(["30 early: raised overflow", "630 late: raised overflow"], rig.Pass(4000));
    }

    [Fact]
    public void With_a_clock_that_was_never_set_all_are_on_duty()
    {
        DispatcherRig rig = new($"timeZone: UTC, recipients: {{duty: {{{Hook}, hours: Sun}}}}");
        rig.Now = new(0, DateTime.UnixEpoch);
        rig.Set(Unacknowledged);
        Assert.Single(rig.Pass(600));
    }

    [Theory]
    [InlineData(-400)]
    [InlineData(400)]
    public void A_jump_of_the_wall_clock_moves_no_delay(int days)
    {
        DispatcherRig rig = new(Chain);
        rig.Set(Unacknowledged);
        rig.Pass(600);
        rig.Now = rig.Now with { Utc = rig.Now.Utc.AddDays(days) };
        Assert.Equal(["330 chief: escalated overflow"], rig.Pass(600));
    }

    [Fact]
    public void Changed_settings_call_a_new_recipient_repeat_nothing_and_close_a_removed_tanks_alarms()
    {
        DispatcherRig rig = new(Chain) { Dead = { "chief" } };
        rig.Set(Unacknowledged);
        rig.Pass(940);
        rig.Dispatcher.Reconfigure(CallingNetwork.Read($"recipients: {{duty: {{{Hook}}}, new: {{{Hook}}}}}").CallOut);
        Assert.Equal(["30 new: raised overflow"], rig.Pass(600));
        rig.Tanks.Clear();
        Assert.Equal(["330 duty: returned overflow", "330 new: returned overflow"], rig.Pass(DayS));
        Assert.Empty(rig.Dispatcher.Incidents.All);
    }

    [Fact]
    public void The_heartbeat_stops_while_nobody_can_be_told_that_call_outs_fail()
    {
        DispatcherRig rig = new($"{Duty}, {Heartbeat}") { Dead = { "duty" } };
        rig.Pass(600);
        Assert.Equal(10, rig.Heartbeats);
        rig.Set(Unacknowledged);
        rig.Pass(700);
        int before = rig.Heartbeats;
        rig.Pass(DayS);
        Assert.Equal(before, rig.Heartbeats);
        rig.Dead.Clear();
        rig.Pass(400);
        Assert.True(rig.Heartbeats > before);
    }

    [Fact]
    public void A_heartbeat_that_does_not_arrive_is_called_out()
    {
        DispatcherRig rig = new($"{Duty}, {Heartbeat}") { Dead = { "heartbeat" } };
        Assert.Equal(["70 duty: raised call-out-failing"], rig.Pass(600));
        rig.Dead.Clear();
        rig.Pass(400);
        Assert.Null(rig.Dispatcher.Trouble);
    }
}

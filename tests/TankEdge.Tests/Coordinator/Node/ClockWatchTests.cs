using TankEdge.Coordinator.Node;
using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Records;
using TankEdge.Core.Time;

namespace TankEdge.Tests.Coordinator.Node;

public sealed class ClockWatchTests
{
    private const double Day = 86400;
    private static readonly DateTime Truth = new(2026, 6, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly ClockWatch watch = new();
    private readonly TankContact[] tanks = [.. Astlingen.Under("equal-filling").Network.Tanks.Select(Contact)];
    private int nowS = 100;
    private string tankKeys = "depthM=4";

    [Theory]
    [InlineData(0, new[] { 0.0, 60 }, null, null)]
    [InlineData(0, new[] { -30 * Day, 0 }, "at T1 (30 days behind).", Dating.Corrected)]
    [InlineData(0, new[] { -30 * Day, -30 * Day, 0 }, "at T1 (30 days behind), T2 (30 days behind).", Dating.Corrected)]
    [InlineData(0, new[] { 600.0 }, "at T1 (10 min ahead), unless the coordinator's is.", Dating.Doubted)]
    [InlineData(0, new[] { -56 * 365 * Day }, "at T1", Dating.Corrected)]
    [InlineData(365 * Day, new[] { 0.0, 0 }, "at the coordinator (365 days ahead).", null)]
    public void A_record_is_moved_only_to_a_time_that_two_machines_agree_on(
        double ownS,
        double[] aheadS,
        string? alarm,
        Dating? dating
    )
    {
        Pass(ownS, aheadS);
        Assert.Contains(alarm ?? "none", watch.Alarm ?? "none", StringComparison.Ordinal);
        JournalRecord filed = Filed(aheadS[0]);
        Assert.Equal((dating, Truth.AddSeconds(dating == Dating.Corrected ? 0 : aheadS[0])), (filed.Dating, filed.Utc));
    }

    [Fact]
    public void The_coordinator_keeps_the_agreed_time_through_a_jump_of_its_own_clock()
    {
        Pass(0, 0);
        Pass(365 * Day, 0);
        Assert.Contains("at the coordinator (365 days ahead).", watch.Alarm, StringComparison.Ordinal);
        Assert.Equal((null, Truth), (Filed(0).Dating, Filed(0).Utc));
        Assert.Equal(Truth, watch.Dated(Filed(0) with { Utc = Truth.AddDays(365) }).Utc);
        Pass(0, 0);
        Assert.Null(watch.Alarm);
    }

    [Fact]
    public void What_a_box_recorded_days_before_its_clock_jumped_stays_where_it_is()
    {
        nowS = 3 * (int)Day;
        Pass(0, 0);
        Pass(0, 3600);
        Assert.Equal((null, Truth), (Filed(0).Dating, Filed(0).Utc));
    }

    [Fact]
    public void What_a_box_recorded_before_its_time_server_answered_is_put_right()
    {
        Pass(0, 0);
        Assert.Equal((Dating.Corrected, Truth), (Filed(-30 * Day).Dating, Filed(-30 * Day).Utc));
    }

    [Fact]
    public void A_record_of_an_earlier_start_that_lies_in_the_future_is_doubted()
    {
        Pass(0, 0);
        JournalRecord earlier = Filed(0) with { Epoch = 8, Utc = Truth.AddDays(365) };
        Assert.Equal(Dating.Doubted, watch.Dated([earlier], tanks[0].Boot)[0].Dating);
    }

    [Theory]
    [InlineData(false, -30 * Day, null)]
    [InlineData(false, -56 * 365 * Day, null)]
    [InlineData(true, -56 * 365 * Day, null)]
    [InlineData(true, -30 * Day, Dating.Corrected)]
    public void A_record_of_another_epoch_is_of_this_start_only_by_the_set_clock_of_an_older_edge(
        bool isOlder,
        double aheadS,
        Dating? dating
    )
    {
        tankKeys = isOlder ? "" : tankKeys;
        Pass(0, aheadS, 0);

        // Each start of this box begins at the same wrong time.
        JournalRecord other = Filed(0) with { Epoch = 8, Utc = Truth.AddSeconds(aheadS), Dating = null };
        JournalRecord filed = watch.Dated([other], tanks[0].Boot)[0];
        Assert.Equal((dating, dating is null ? other.Utc : Truth), (filed.Dating, filed.Utc));
    }

    private static TankContact Contact(NetworkNode node, int index) => new(node, index);

    // What the first tank recorded as it booted, by a clock that was so far ahead.
    private JournalRecord Filed(double aheadS) =>
        watch.Dated(
            [
                new JournalRecord
                {
                    Kind = RecordKind.Sample,
                    Epoch = 9,
                    UptimeS = 0,
                    Utc = Truth.AddSeconds(aheadS),
                },
            ],
            tanks[0].Boot
        )[0];

    private void Pass(double ownS, params double[] aheadS)
    {
        for (int round = 0; round < 2; round++, nowS += 10)
        {
            foreach ((TankContact tank, double offS) in tanks.Zip(aheadS))
            {
                tank.Hear(
                    new TankReport
                    {
                        TankId = tank.Node.Id,
                        Boot = 9,
                        Number = nowS,
                        UptimeS = nowS,
                        Utc = Truth.AddSeconds(nowS + offS),
                        Mode = Mode.Autonomous,
                        Reason = "",
                        TankKeys = tankKeys,
                    },
                    nowS
                );
            }

            watch.Look(tanks, new Moment(nowS, Truth.AddSeconds(nowS + ownS)));
        }
    }
}

using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Core.Time;
using static System.FormattableString;

namespace TankEdge.Coordinator.Node;

/// <summary>
/// Compares the tanks' clocks with the coordinator's. It takes a time for true only once two machines have agreed on
/// it, and follows that time on the monotonic clock through a jump of its own.
/// </summary>
internal sealed class ClockWatch
{
    private const double ToleranceS = 120;

    // A record of an earlier start that lies further beyond the latest report was made under a wrong clock.
    private const double FutureMaxS = 3600;

    // The share by which an edge's two clocks may part without a jump.
    private const double DriftMax = 0.03;

    private Moment now;

    // How far this machine's clock is ahead of the true time. Null while that is not known.
    private double? ownAheadS;

    /// <summary>A name, a colon and a sentence.</summary>
    public string? Alarm { get; private set; }

    /// <param name="tanks">Those whose reports are fresh.</param>
    public void Look(IEnumerable<TankContact> tanks, Moment moment)
    {
        double jumpS = (moment.Utc - now.Utc).TotalSeconds - (moment.MonotonicS - now.MonotonicS);
        ownAheadS += Math.Abs(jumpS) > ToleranceS ? jumpS : 0;
        now = moment;
        BootTrack[] boots = [.. tanks.Select(tank => tank.Boot).OfType<BootTrack>().Where(boot => boot.KeepsPace)];
        BootTrack[] voters = [.. boots.Where(boot => Moment.IsSet(boot.Latest.Utc))];
        int Votes(double aheadS) => voters.Count(boot => OffS(boot, aheadS) == 0);
        double usualS = voters.Select(boot => -OffS(boot, 0)).Order().ElementAtOrDefault(voters.Length / 2);
        int usualVotes = Votes(usualS);
        if (Votes(0) is > 0 and var votes && votes + 1 >= usualVotes)
            ownAheadS = 0;
        else if (ownAheadS is not { } known || Votes(known) + 1 < usualVotes)
            ownAheadS = usualVotes > 1 && Votes(0) == 0 ? usualS : null;

        double blamedS = ownAheadS ?? (usualVotes > 1 ? usualS : 0);
        string[] wrong =
        [
            .. Math.Abs(blamedS) > ToleranceS ? [$"the coordinator ({Described(blamedS)})"] : (string[])[],
            .. from boot in boots
            let offS = OffS(boot, blamedS)
            where offS != 0
            select $"{boot.Latest.TankId} ({Described(offS)})",
        ];
        string doubt = ownAheadS is null && blamedS == 0 ? ", unless the coordinator's is" : "";
        Alarm =
            wrong.Length == 0
                ? null
                : CoordinatorAlarm.Text(
                    AlarmKind.ClockWrong,
                    $"The clock is wrong at {CoordinatorAlarm.Listed(wrong)}{doubt}."
                );
    }

    /// <summary>False while a box's clock looks wrong, and one more report is needed to tell.</summary>
    public bool CanDate(BootTrack boot) => boot.IsHeardAgain || OffS(boot, ownAheadS ?? 0) == 0;

    /// <summary>One of the coordinator's own records, at the true time.</summary>
    public JournalRecord Dated(JournalRecord own) =>
        Shifted(own, Math.Abs(ownAheadS ?? 0) > ToleranceS ? -ownAheadS ?? 0 : 0);

    /// <summary>
    /// A tank's records. Those of the boot that is heard get their true times, or are marked as doubted.
    /// </summary>
    public IReadOnlyList<JournalRecord> Dated(IReadOnlyList<JournalRecord> records, BootTrack? boot)
    {
        if (boot is null)
            return records;
        double offS = OffS(boot, ownAheadS ?? 0);
        if (offS != 0 && !boot.KeepsPace)
            return records;
        TankReport report = boot.Latest;
        bool knowsTime = offS == 0 || ownAheadS is not null || (!Moment.IsSet(report.Utc) && Moment.IsSet(now.Utc));

        // An older edge's journal has an epoch of its own, and only its clock shows a record to be of this boot. A
        // clock that is not set shows nothing, since it starts at the same time in every boot.
        bool goesByClock = report.TankKeys.Length == 0 && Moment.IsSet(report.Utc);
        JournalRecord Date(JournalRecord record)
        {
            double ageS = report.UptimeS - record.UptimeS;
            double jumpS = (report.Utc - record.Utc).TotalSeconds - ageS;
            if (record.Epoch != report.Boot && !(goesByClock && Math.Abs(jumpS) <= 2))
            {
                return offS == 0 && (record.Utc - report.Utc).TotalSeconds > FutureMaxS
                    ? record with
                    {
                        Dating = Dating.Doubted,
                    }
                    : record;
            }

            // It was made under the present clock, or under the true time, or else only its age says when.
            double driftS = ToleranceS + (DriftMax * Math.Abs(ageS));
            double byAgeS = jumpS - offS;
            double shiftS =
                Math.Abs(jumpS) <= Math.Min(driftS, Math.Abs(byAgeS)) ? -offS
                : Math.Abs(byAgeS) <= driftS ? 0
                : byAgeS;
            return Math.Abs(shiftS) <= ToleranceS ? record
                : knowsTime ? Shifted(record, shiftS)
                : record with { Dating = Dating.Doubted };
        }

        return [.. records.Select(Date)];
    }

    // By whole minutes, so that a record which comes twice gets one time.
    private static JournalRecord Shifted(JournalRecord record, double shiftS) =>
        shiftS != 0 && record.Utc.Year + (shiftS / 3.15e7) is > 1900 and < 9000
            ? record with
            {
                Utc = record.Utc.AddMinutes(Math.Round(shiftS / 60)),
                Dating = Dating.Corrected,
            }
            : record;

    private static string Described(double aheadS) =>
        Math.Abs(aheadS) switch
        {
            < 7200 and var seconds => Invariant($"{seconds / 60:0} min"),
            < 172_800 and var seconds => Invariant($"{seconds / 3600:0} h"),
            var seconds => Invariant($"{seconds / 86400:0} days"),
        } + (aheadS > 0 ? " ahead" : " behind");

    // How far a tank's clock is ahead of the true time, if the coordinator's is so far ahead. 0 within the tolerance.
    private double OffS(BootTrack boot, double ownS) =>
        boot.AheadS(now.Utc, now.MonotonicS + ownS) is var aheadS && Math.Abs(aheadS) > ToleranceS ? aheadS : 0;
}

using TankEdge.Analysis.Exports;
using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Core.Time;

namespace TankEdge.Records.Exports;

/// <summary>A spill with the rain before it and the flow that went on during it. Null is no verdict.</summary>
internal sealed class FlaggedSpill(DatedRecord dated, TankFacts facts)
{
    private const double DryMaxMm = 0.25;

    // As 176 of the 192 quarter-hourly readings of two days.
    private const double CoveredShareMin = 176.0 / 192;

    private readonly double? permitM3s = facts.Tanks.GetValueOrDefault(dated.TankId)?.Permit?.PassForwardM3s;
    private readonly double bypassM3s = facts.Tanks.GetValueOrDefault(dated.TankId)?.BypassM3s ?? 0;
    private double rainMm;
    private double gaugedS;
    private double passedM3;
    private double passedS;
    private double meteredS;
    private bool isGaugeDoubted;

    public DatedRecord Dated => dated;

    public DateTime Start { get; } =
        dated.Record.Utc.AddSeconds(
            -Math.Clamp(dated.Record.DurationS ?? 0, 0, (dated.Record.Utc - DateTime.MinValue).TotalSeconds)
        );

    /// <summary>At the tank's gauge, on the UTC day of the start and the day before.</summary>
    public double? RainMm => (gaugedS > 0 && !isGaugeDoubted) || rainMm > 0 ? rainMm : null;

    /// <summary>A thin record can prove rain, but not its absence.</summary>
    public bool? IsOnDryDay =>
        Math.Round(rainMm, 6) > DryMaxMm ? false
        : gaugedS >= CoveredShareMin * 2 * 86400 && !isGaugeDoubted ? true
        : null;

    /// <summary>The mean during the spill, with what flows past an off-line tank.</summary>
    public double? PassedLps => Covers(passedS) ? ((passedM3 / passedS) + bypassM3s) * 1000 : null;

    public string? PassedIs =>
        PassedLps is null ? null
        : IsMetered ? SpillReturn.Measured
        : SpillReturn.Estimated;

    public double? PermitLps => permitM3s * 1000;

    /// <summary>A flow from the outlet's curve would meet the permit even through a blocked outlet.</summary>
    public bool? MetPassForward =>
        IsMetered && PassedLps - (PermitLps * (1 - facts.FlowTolerance)) is { } marginLps
            ? Math.Round(marginLps, 1) >= 0
            : null;

    // What flows past an off-line tank is a figure from its settings.
    private bool IsMetered => Covers(meteredS) && bypassM3s == 0;

    private DateTime RainFrom => Start.Date.AddDays(-1);

    private DateTime RainTo => Start.Date.AddDays(1);

    private DateTime NeededTo => RainTo > dated.Record.Utc ? RainTo : dated.Record.Utc;

    public static IEnumerable<FlaggedSpill> Of(StoredRecords records, TankFacts facts)
    {
        FlaggedSpill[] spills =
        [
            .. records
                .Events.Where(one => one.Record.Kind == RecordKind.Spill)
                .Select(one => new FlaggedSpill(one, facts)),
        ];
        FlaggedSpill[] placed =
        [
            .. spills.Where(spill => Moment.IsSet(spill.Start) && spill.Dated.Record.Utc.Year < 9000),
        ];
        if (placed.Length == 0)
            return spills;
        var byDay = placed
            .SelectMany(spill =>
                Enumerable
                    .Range(0, (spill.NeededTo - spill.RainFrom).Days + 1)
                    .Select(day => (Key: (spill.Dated.TankId, spill.RainFrom.AddDays(day)), Spill: spill))
            )
            .ToLookup(entry => entry.Key, entry => entry.Spill);
        StoredRecords around = records.Within(
            placed.Min(spill => spill.RainFrom),
            placed.Max(spill => spill.NeededTo).AddHours(1)
        );

        // The hours are kept for longer than the samples, but do not say whether a gauge worked.
        foreach (var (tankId, hour) in around.Hours)
        {
            foreach (
                FlaggedSpill spill in byDay[(tankId, hour.StartUtc.Date)].Where(spill => hour.StartUtc < spill.RainTo)
            )
            {
                spill.rainMm += hour.RainMm;
            }
        }

        foreach (DatedRecord sample in around.Samples)
        {
            foreach (FlaggedSpill spill in byDay[(sample.TankId, sample.Record.Utc.Date)])
                spill.Add(sample.Record);
        }

        // A dead gauge is found only by the storm that it has missed, and its samples until then say 0 mm.
        foreach (DatedRecord alarm in around.Events.Where(one => RaisesGaugeDead(one.Record)))
        {
            foreach (FlaggedSpill spill in byDay[(alarm.TankId, alarm.Record.Utc.Date)])
                spill.isGaugeDoubted |= alarm.Record.Utc < spill.NeededTo.AddHours(1);
        }

        return spills;
    }

    private static bool RaisesGaugeDead(JournalRecord record) =>
        record.Kind == RecordKind.Alarm
        && record.Subject == Names.Of(AlarmKind.GaugeDead)
        && record.State == Names.Of(AlarmState.Unacknowledged);

    private bool Covers(double seconds) => seconds > 0 && seconds >= CoveredShareMin * dated.Record.DurationS;

    private void Add(JournalRecord sample)
    {
        double durationS = sample.DurationS ?? 0;
        gaugedS += sample.RainMm is not null && sample.Utc < RainTo ? durationS : 0;
        double endS = (sample.Utc - Start).TotalSeconds;
        double withinS = Math.Min(endS, dated.Record.DurationS ?? 0) - Math.Max(endS - durationS, 0);
        if (withinS > 0 && sample.OutflowM3s is { } outflowM3s)
        {
            passedM3 += outflowM3s * withinS;
            passedS += withinS;
            meteredS += sample.IsOutflowMetered == true ? withinS : 0;
        }
    }
}

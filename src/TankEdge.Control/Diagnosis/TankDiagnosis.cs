using TankEdge.Control.Alarms;
using TankEdge.Control.Outlets;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;

namespace TankEdge.Control.Diagnosis;

/// <summary>
/// Finds the faults that only the water balance and the rain show, about once a minute. It sets the conditions of
/// alarms, <see cref="Situation.IsBlockageSuspected"/> and <see cref="Situation.IsLevelHeld"/>, and nothing else.
/// </summary>
internal sealed class TankDiagnosis
{
    private readonly Situation seen;
    private readonly OutletControl[] outlets;
    private readonly AlarmPanel alarms;
    private readonly PeriodSampler sampler;
    private readonly RecentFlows flows = new();
    private readonly RainMemory rain;
    private readonly LevelWatch[] levels;
    private readonly DriftCheck drift;
    private readonly GaugeCheck gauge;
    private readonly BlockageCheck blockage;
    private readonly double[] model;
    private bool isRefusedAsFrozen;
    private bool isOutletSound = true;
    private bool isHighWithoutRain;

    public TankDiagnosis(ControlSettings site, Situation seen, OutletControl[] outlets, AlarmPanel alarms)
    {
        this.seen = seen;
        this.outlets = outlets;
        this.alarms = alarms;
        SiteOutlet[] driven = [.. outlets.Select(outlet => outlet.Outlet)];
        double areaM2 = site.Estimation.Areas.Sum(area => area.Surface.AreaM2);
        sampler = new PeriodSampler(site, driven);
        rain = new RainMemory(site.Tank, areaM2);
        levels =
        [
            .. from signal in site.Signals
            where signal.Point.Kind is Input.Level or Input.SecondLevel
            select new LevelWatch(signal, site, flows),
        ];
        drift = new DriftCheck(site, driven);
        gauge = new GaugeCheck(site.Tank, areaM2);
        blockage = new BlockageCheck(site.Tank);
        model = [site.Tank.Storage.DepthM, site.Tank.Storage.CapacityM3, site.Tank.Outlet.RatedFlowM3s, areaM2];
    }

    /// <summary>By the alarms, which outlast the pauses in a finding.</summary>
    public bool SuspectsLevelOrMeter =>
        alarms.IsAbnormal(AlarmKind.LevelFrozen)
        || alarms.IsAbnormal(AlarmKind.LevelNoisy)
        || alarms.IsAbnormal(AlarmKind.LevelDrifting)
        || alarms.IsAbnormal(AlarmKind.MeterDrifting);

    private bool IsFrozen => isRefusedAsFrozen || Array.Exists(levels, static level => level.IsFrozen);

    private bool IsNoisy => Array.Exists(levels, static level => level.IsNoisy);

    /// <summary>Call it in every cycle, once the outflow is known.</summary>
    /// <param name="runoffM3s">The runoff model's flow in this cycle.</param>
    public void Update(FieldInputs inputs, double runoffM3s)
    {
        if (sampler.Add(seen, runoffM3s) is not { } period)
            return;

        isRefusedAsFrozen =
            seen.LevelM.Quality == Quality.Frozen
            || seen.BadInput is { Point.Kind: Input.Level or Input.SecondLevel, Quality: Quality.Frozen };
        isOutletSound = !Array.Exists(outlets, static outlet => outlet.IsStuck || outlet.Actuator.AvailableShare < 1);
        Check(inputs, period);

        // Once raised it needs no further proof of dry weather, which a restart would take away.
        bool isHigh = alarms.IsAbnormal(AlarmKind.HighLevel) || alarms.IsAbnormal(AlarmKind.Overflow);
        isHighWithoutRain = isHigh && (rain.IsDry || (isHighWithoutRain && !rain.ExplainsHighLevel));
        Publish();
    }

    /// <summary>Call it once the durable state is loaded.</summary>
    public void SkipOutage(double outageS)
    {
        rain.SkipOutage(outageS);
        Publish();
    }

    /// <summary>What must outlive a restart: the recent rain, and how wrong the site's model has proved.</summary>
    public void KeepDurable(StateArchive archive)
    {
        archive.KeepIfSet("isHighWithoutRain", ref isHighWithoutRain);
        rain.KeepDurable(archive.Part("rain"));
        gauge.KeepDurable(archive.Part("gauge"));
        drift.KeepDurable(archive);
        foreach (LevelWatch level in levels)
            level.KeepDurable(archive);
    }

    /// <summary>All else that it remembers. What was learnt about a tank of other sizes is not loaded.</summary>
    public void KeepTransient(StateArchive archive)
    {
        double[] savedModel = [.. model];
        archive.Keep("model", savedModel.AsSpan());
        rain.KeepTransient(archive.Part("rain"));
        archive.Keep("isRefusedAsFrozen", ref isRefusedAsFrozen);
        archive.Keep("isOutletSound", ref isOutletSound);
        if (savedModel.AsSpan().SequenceEqual(model))
        {
            sampler.Keep(archive.Part("period"));
            flows.Keep(archive.Part("flows"));
            drift.KeepTransient(archive);
            gauge.KeepTransient(archive.Part("gauge"));
            blockage.Keep(archive.Part("blockage"));
            foreach (LevelWatch level in levels)
                level.KeepTransient(archive);
        }

        if (archive.IsLoading)
            Publish();
    }

    private void Check(FieldInputs inputs, Period period)
    {
        bool isMetered = period.MeteredM3s[^1].IsGood || AreAllMetered(period);
        bool isLevelSound = !IsFrozen && !IsNoisy;
        rain.Update(period);
        flows.Update(period);
        drift.Update(period, isMetered, isLevelSound, isOutletSound);
        foreach (LevelWatch level in levels)
            level.Update(inputs, period, rain.IsSoaked, drift.IsLevelContradicted);

        isLevelSound &= !drift.IsLevelDrifting;
        gauge.Update(period, rain, isLevelSound && !drift.IsMeterDrifting);
        if (isMetered || IsFrozen || IsNoisy)
            blockage.Reset();
        else
            blockage.Update(period, isLevelSound && rain.IsDry && !gauge.IsDead, drift.IsWaterRetained);
    }

    private bool AreAllMetered(Period period)
    {
        for (int index = 0; index < outlets.Length; index++)
        {
            if (!period.MeteredM3s[index].IsGood)
                return false;
        }

        return true;
    }

    private void Publish()
    {
        bool isLevelSound = !IsFrozen && !IsNoisy;
        bool mayBeAnotherFault = blockage.IsSuspected || Array.TrueForAll(levels, static level => level.IsSuspect);
        seen.IsBlockageSuspected = blockage.IsSuspected;
        seen.IsLevelHeld = levels.Length > 0 && Array.TrueForAll(levels, static level => level.IsFrozen);
        alarms.Set(AlarmKind.LevelFrozen, IsFrozen);
        alarms.Set(AlarmKind.LevelNoisy, IsNoisy);
        alarms.Set(AlarmKind.LevelDrifting, isLevelSound && drift.IsLevelDrifting && !mayBeAnotherFault);
        alarms.Set(AlarmKind.MeterDrifting, isLevelSound && drift.IsMeterDrifting);
        alarms.Set(AlarmKind.GaugeDead, gauge.IsDead);
        alarms.Set(AlarmKind.DryWeatherLevel, isHighWithoutRain);

        // Rain is no excuse for a tank whose outlet has failed.
        bool isExplained = rain.ExplainsHighLevel && isOutletSound && !blockage.IsSuspected;
        alarms.Explain(AlarmKind.HighLevel, isExplained);
        alarms.Explain(AlarmKind.Overflow, isExplained);
    }
}

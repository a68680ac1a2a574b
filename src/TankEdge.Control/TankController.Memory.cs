using TankEdge.Control.Outlets;
using TankEdge.Control.State;
using TankEdge.Core.Records;
using TankEdge.Core.Time;

namespace TankEdge.Control;

// Saving and loading what the controller remembers. Call these between cycles.
public sealed partial class TankController
{
    private const double OutageMaxS = 20 * 365 * 86400.0;
    private const string OutletsKey = "outlets";

    /// <summary>All that the controller remembers, for <see cref="Resume"/>.</summary>
    public byte[] SaveAll() => Save(KeepAll);

    /// <summary>
    /// What must outlive a restart, for <see cref="Restart"/>: pump timers, counters, alarms, manual mode.
    /// </summary>
    public byte[] SaveDurable() => Save(archive => KeepDurable(archive));

    /// <summary>
    /// Goes on exactly where another controller left off, as far as the settings still have the same parts.
    /// </summary>
    /// <exception cref="InvalidDataException">The bytes are not a saved state.</exception>
    public void Resume(byte[] all) => KeepAll(StateArchive.Load(all));

    /// <summary>
    /// Goes on from a controller with other settings. A valve moves to what the new ones want along its ramp.
    /// </summary>
    public void TakeOverFrom(TankController predecessor)
    {
        Resume(predecessor.SaveAll());
        foreach (OutletControl outlet in outlets.All)
            outlet.Actuator.TakeOver(predecessor.settings.Shadow);
    }

    /// <summary>
    /// Takes over what was saved before a restart. The outage counts as unmonitored, and pumps rest as if they had
    /// just stopped. A manual command keeps its remaining time, unless the wall clock shows that less is left.
    /// </summary>
    /// <exception cref="InvalidDataException">The bytes are not a saved state.</exception>
    /// <param name="durable">Null at the first start.</param>
    public void Restart(byte[]? durable, DateTime utc)
    {
        seen.Utc = utc;
        if (durable is null)
            return;
        var saved = StateArchive.Load(durable);
        DateTime savedUtc = KeepDurable(saved);
        string savedOutlets = "";
        saved.Keep(OutletsKey, ref savedOutlets);
        if (savedOutlets != OutletIds())
        {
            const string Text =
                "The outlets have changed. One that is new or renamed starts afresh: without a manual command, "
                + "and with its pumps' counts at 0.";
            Happened?.Invoke(Describe(RecordKind.Lifecycle) with { State = "reconfigured", Text = Text });
        }
        foreach (OutletControl outlet in outlets.All)
        {
            outlet.Restart();
            outlet.Manual.Restart(savedUtc);
        }
        double outageS = Moment.IsSet(savedUtc) ? Math.Clamp((utc - savedUtc).TotalSeconds, 0, OutageMaxS) : 0;
        if (utc < savedUtc && Moment.IsSet(utc))
            spills.NoteClockJump((utc - savedUtc).TotalSeconds);
        diagnosis.SkipOutage(outageS);
        permit?.SkipOutage(outageS);
        if (spills.SkipOutage(outageS) is { } spill)
            NoteSpill(spill);
    }

    private static byte[] Save(Action<StateArchive> keep)
    {
        StateArchive archive = new();
        keep(archive);
        return archive.ToBytes();
    }

    private string OutletIds() =>
        string.Join(' ', settings.Tank.Outlet.Parts.Select(outlet => outlet.Id).Order(StringComparer.Ordinal));

    private DateTime KeepDurable(StateArchive archive)
    {
        if (!archive.IsLoading && OutletIds() is { Length: > 0 } ids)
            archive.Keep(OutletsKey, ref ids);
        foreach (OutletControl outlet in outlets.All)
            outlet.KeepDurable(archive);
        alarms.Keep(archive.Part("alarms"));
        spills.Keep(archive.Part("spills"));
        permit?.Keep(archive.Part("permit"));
        sensors.Panel.KeepDurable(archive.Part("panel"));
        cleaning?.KeepDurable(archive.Part("cleaning"));
        diagnosis.KeepDurable(archive.Part("diagnosis"));
        long ticks = seen.Utc.Ticks;
        archive.Keep("utc", ref ticks);
        return new DateTime(Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks), DateTimeKind.Utc);
    }

    private void KeepAll(StateArchive archive)
    {
        seen.Utc = KeepDurable(archive);
        sensors.Keep(archive.Part("sensors"));
        estimates.Keep(archive.Part("estimates"));
        diagnosis.KeepTransient(archive.Part("diagnosis"));
        desk.Keep(archive);
        oxygen?.Keep(archive.Part("oxygen"));
        cleaning?.KeepTransient(archive.Part("cleaning"));
        local.Keep(archive.Part("strategy"));
        foreach (OutletControl outlet in outlets.All)
            outlet.KeepTransient(archive);

        double uptimeS = seen.UptimeS;
        archive.Keep("uptimeS", ref uptimeS);
        seen.UptimeS = uptimeS;
        archive.Keep("lastMonotonicS", ref lastMonotonicS);
        archive.Keep("hasNews", ref hasNews);
        archive.Keep("heartbeat", ref heartbeat);
        bool isWriteFailing = seen.IsWriteFailing;
        archive.KeepIfSet("isWriteFailing", ref isWriteFailing);
        seen.IsWriteFailing = isWriteFailing;
    }
}

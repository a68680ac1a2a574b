using System.Collections.ObjectModel;
using TankEdge.Core.Field;

namespace TankEdge.Core.Messages;

/// <summary>What an edge did with a command.</summary>
public enum Verdict
{
    Accepted,

    /// <summary>Followed as far as the interlocks allow.</summary>
    Limited,
    Refused,
}

/// <summary>An edge's answer to a command.</summary>
public sealed record CommandEcho(long CoordinatorEpoch, long Number, Verdict Verdict, string Why);

/// <summary>A site's spills since it was installed.</summary>
/// <param name="Count">By the 12/24 method.</param>
/// <param name="MonitoredShare">The share of the time in which the level was known.</param>
public readonly record struct SpillTotals(bool IsSpilling, long Count, double VolumeM3, double MonitoredShare);

/// <summary>The state of one tank, as its edge tells it to the coordinator.</summary>
public sealed record TankReport
{
    public required string TankId { get; init; }

    /// <summary>Differs with each start of the edge.</summary>
    public required long Boot { get; init; }

    /// <summary>Rises with each report of a boot, from 1.</summary>
    public required long Number { get; init; }

    public required DateTime Utc { get; init; }

    /// <summary>The edge's monotonic clock, from this boot.</summary>
    public double UptimeS { get; init; }

    public required Mode Mode { get; init; }

    /// <summary>Why the outputs are what they are, in a sentence.</summary>
    public required string Reason { get; init; }

    /// <summary>True if the edge decides but writes nothing.</summary>
    public bool IsShadow { get; init; }

    /// <summary>True if the valve does not move, or the outlet is blocked.</summary>
    public bool IsStuck { get; init; }

    public Reading LevelM { get; init; }

    /// <summary>Estimated from the tank's balance.</summary>
    public Reading InflowM3s { get; init; }

    /// <summary>
    /// The outlet's real capacity over its rated one, by the flow meter and the pumps that are available.
    /// </summary>
    public double OutletFactor { get; init; } = 1;

    /// <summary>Measured where there is a meter, and otherwise from level and opening.</summary>
    public Reading OutflowM3s { get; init; }

    /// <summary>The opening that the edge commands.</summary>
    public Reading Opening { get; init; }

    /// <summary>The rain at the site's gauge since this boot.</summary>
    public Reading RainTotalMm { get; init; }

    /// <summary>Renewed every few minutes; null while the level is unknown.</summary>
    public Prediction? Prediction { get; init; }

    /// <summary>The alarms that are not normal.</summary>
    public IReadOnlyList<AlarmStatus> Alarms { get; init; } = [];

    public SpillTotals Spills { get; init; }

    /// <summary>Of all pumps together, since the site was installed; so is the running time.</summary>
    public long PumpStarts { get; init; }

    public double PumpRunS { get; init; }

    /// <summary>The answer to the latest plan for the outlet.</summary>
    public CommandEcho? PlanEcho { get; init; }

    /// <summary>The answer to the latest manual command.</summary>
    public CommandEcho? ManualEcho { get; init; }

    /// <summary>The answer to the latest command about an alarm.</summary>
    public CommandEcho? AlarmEcho { get; init; }

    /// <summary>The answer to the latest plan for the oxygen set point.</summary>
    public CommandEcho? OxygenEcho { get; init; }

    /// <summary>The oxygen set point that the edge commands. Missing at a site without aeration.</summary>
    public Reading OxygenSetPointMgL { get; init; }

    /// <summary>The site's probes, in the catalogue's units. Only the good ones cross MQTT.</summary>
    public IReadOnlyDictionary<Input, Reading> Probes { get; init; } = ReadOnlyDictionary<Input, Reading>.Empty;

    /// <summary>The points that the site file declares, in its order.</summary>
    public IReadOnlyList<OwnReading> OwnPoints { get; init; } = [];

    /// <summary>
    /// Empty for a tank with one outlet. With several, the values above are of all together: the opening is the share
    /// of their capacity that is open, and the mode is the first of manual, safe and coordinated that any of them has.
    /// </summary>
    public IReadOnlyList<OutletReport> Outlets { get; init; } = [];

    /// <summary>The site file's tank, as <see cref="Tanks.TankKeys"/> writes it. Empty from an older edge.</summary>
    public string TankKeys { get; init; } = "";

    /// <summary>Null unless the tank has several outlets, and this is one of them.</summary>
    public OutletReport? OutletOf(string? id) => id is null ? null : Outlets.FirstOrDefault(outlet => outlet.Id == id);

    /// <summary>The priority and the text of one of the report's alarms.</summary>
    public AlarmDefinition DefinitionOf(AlarmStatus alarm) =>
        AlarmCatalogue.Of(alarm, OwnPoints.Select(own => own.Point));

    /// <summary>Null unless the site has this probe and its value is good.</summary>
    public double? Probe(Input probe) => Probes.GetValueOrDefault(probe).OrNull();
}

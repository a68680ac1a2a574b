using TankEdge.Core.Field;

namespace TankEdge.Core.Messages;

/// <summary>One figure of a report, with all that is needed to show it anywhere.</summary>
/// <typeparam name="TReport">A tank's report, or an outlet's.</typeparam>
public sealed class ReportedValue<TReport>
{
    private readonly Func<TReport, Reading> read;

    internal ReportedValue(string name, string title, string unit, Func<TReport, double?> read)
        : this(name, title, unit, report => read(report) is { } value ? Reading.Of(value) : default(Reading)) { }

    internal ReportedValue(string name, string title, string unit, Func<TReport, Reading> read)
    {
        Name = name;
        Title = title;
        Unit = unit;
        this.read = read;
    }

    /// <summary>In JSON and in records. It ends in the unit.</summary>
    public string Name { get; }

    public string Title { get; }

    /// <summary>Empty for a count or a share.</summary>
    public string Unit { get; }

    public string Meaning { get; internal init; } = "";

    /// <summary>The Sparkplug metric, in <see cref="Unit"/>. An outlet's lies in that outlet's folder.</summary>
    public string Metric { get; internal init; } = "";

    /// <summary>The end of the Prometheus gauge's name, in SI units.</summary>
    public string Gauge { get; internal init; } = "";

    /// <summary>True if it is always a whole number.</summary>
    public bool IsCount { get; internal init; }

    /// <summary>How many of <see cref="Unit"/> make one of the report's own.</summary>
    public double UnitsPerSi => Unit == "L/s" ? 1000 : 1;

    /// <summary>In <see cref="Unit"/>, or null if it is unknown.</summary>
    public double? Of(TReport report) => read(report).OrNull() * UnitsPerSi;

    /// <summary>In <see cref="Unit"/>, with its quality.</summary>
    public Reading ReadingOf(TReport report) => read(report).Times(UnitsPerSi);

    /// <summary>In the unit that <see cref="Gauge"/> names, or null if it is unknown.</summary>
    public double? GaugeOf(TReport report) => read(report).OrNull();
}

/// <summary>A probe or one of a site's own points, with its latest value, as it is shown.</summary>
/// <param name="Name">In JSON: a probe's name with its unit, or an own point's name.</param>
/// <param name="Unit">Null for a contact.</param>
public readonly record struct ShownPoint(string Name, string Title, string? Unit, Reading Reading);

/// <summary>The figures that Sparkplug, the status pages, Prometheus and the reference page all show.</summary>
public static class ReportedValues
{
    public static ReportedValue<TankReport> Level { get; } =
        new("levelM", "Level", "m", report => report.LevelM)
        {
            Meaning = "The water level.",
            Metric = "Tank/LevelM",
            Gauge = "level_meters",
        };

    public static ReportedValue<TankReport> Inflow { get; } =
        new("inflowLps", "Inflow", "L/s", report => report.InflowM3s)
        {
            Meaning = "The estimated inflow.",
            Metric = "Tank/InflowLps",
            Gauge = "inflow_cubic_meters_per_second",
        };

    public static ReportedValue<TankReport> Outflow { get; } =
        new("outflowLps", "Outflow", "L/s", report => report.OutflowM3s)
        {
            Meaning = "The outflow.",
            Metric = "Tank/OutflowLps",
            Gauge = "outflow_cubic_meters_per_second",
        };

    public static ReportedValue<TankReport> Opening { get; } =
        new("opening", "Opening set", "", report => report.Opening)
        {
            Meaning = "The commanded opening.",
            Metric = "Control/Opening",
            Gauge = "opening_ratio",
        };

    public static ReportedValue<TankReport> TimeToOverflow { get; } =
        new("timeToOverflowS", "Time to overflow", "s", report => report.Prediction?.TimeToOverflowS)
        {
            Meaning = "The predicted time to overflow.",
            Metric = "Prediction/TimeToOverflowS",
            Gauge = "time_to_overflow_seconds",
        };

    public static ReportedValue<TankReport> SpillCount { get; } =
        new("spillCount", "Spills", "", report => report.Spills.Count)
        {
            Meaning = "All spills, by the 12/24 method.",
            Metric = "Spills/Count",
            Gauge = "spills",
            IsCount = true,
        };

    public static ReportedValue<TankReport> Spilled { get; } =
        new("spilledM3", "Spilled", "m³", report => report.Spills.VolumeM3)
        {
            Meaning = "All that has spilled.",
            Metric = "Spills/VolumeM3",
            Gauge = "spilled_cubic_meters",
        };

    public static ReportedValue<TankReport> PumpStarts { get; } =
        new("pumpStarts", "Pump starts", "", report => report.PumpStarts)
        {
            Meaning = "The starts of all pumps together.",
            Metric = "Pumps/Starts",
            Gauge = "pump_starts",
            IsCount = true,
        };

    public static ReportedValue<TankReport> OxygenSetPoint { get; } =
        new("oxygenSetPointMgL", "Oxygen set point", "mg/L", report => report.OxygenSetPointMgL)
        {
            Meaning = "The commanded oxygen set point, at a site with aeration.",
            Metric = "Aeration/OxygenSetPointMgL",
            Gauge = "oxygen_set_point_grams_per_cubic_meter",
        };

    public static ReportedValue<OutletReport> OutletOpening { get; } =
        new("opening", "Opening set", "", outlet => outlet.Opening)
        {
            Meaning = "The outlet's commanded opening.",
            Metric = "Opening",
            Gauge = "opening_ratio",
        };

    public static ReportedValue<OutletReport> OutletOutflow { get; } =
        new("outflowLps", "Outflow", "L/s", outlet => outlet.OutflowM3s)
        {
            Meaning = "The outlet's outflow.",
            Metric = "OutflowLps",
            Gauge = "outflow_cubic_meters_per_second",
        };

    public static ReportedValue<OutletReport> OutletSetPoint { get; } =
        new("setPointLps", "Outflow asked for", "L/s", outlet => outlet.SetPointM3s)
        {
            Meaning = "The outflow that is asked of the outlet, before the interlocks.",
            Metric = "SetPointLps",
            Gauge = "set_point_cubic_meters_per_second",
        };

    public static ReportedValue<OutletReport> OutletSetPointOpening { get; } =
        new("setPointOpening", "Opening asked for", "", outlet => outlet.SetPointOpening)
        {
            Meaning = "The opening that is asked of the outlet, before the interlocks.",
            Metric = "SetPointOpening",
            Gauge = "set_point_opening_ratio",
        };

    /// <summary>A value's place in the list gives its Modbus address, so a new one goes at the end.</summary>
    public static IReadOnlyList<ReportedValue<TankReport>> OfTank { get; } =
    [Level, Inflow, Outflow, Opening, TimeToOverflow, SpillCount, Spilled, PumpStarts, OxygenSetPoint];

    /// <summary>For each of a tank's several outlets. A new one goes at the end here too.</summary>
    public static IReadOnlyList<ReportedValue<OutletReport>> OfOutlet { get; } =
    [OutletOpening, OutletOutflow, OutletSetPoint, OutletSetPointOpening];

    /// <summary>The probes that the site has, in the catalogue's order.</summary>
    public static IEnumerable<ShownPoint> ProbesOf(TankReport report) =>
        from probe in PointCatalogue.Probes
        where report.Probes.ContainsKey(probe)
        let row = PointCatalogue.Of(probe)
        select new ShownPoint(row.NameWithUnit, row.Title, row.Unit, report.Probes[probe]);

    public static IEnumerable<ShownPoint> OwnPointsOf(TankReport report) =>
        report.OwnPoints.Select(own => new ShownPoint(own.Point.Name, own.Point.Title, own.Point.Unit, own.Reading));
}

using TankEdge.Core;
using TankEdge.Files.Tables;
using TankEdge.Process.Influent;

namespace TankEdge.Calibration.Influent;

internal enum ValueMark
{
    Measured,

    /// <summary>Nothing was measured, so the model's value stands in.</summary>
    Filled,
    Outlier,
    Drift,

    /// <summary>Neither concentration nor flow is known, so it may have rained.</summary>
    Missing,
}

/// <param name="OffsetMgL">Measured less modelled, on the worst day.</param>
internal sealed record DriftPeriod(DateTime From, DateTime To, double OffsetMgL);

/// <summary>
/// Errors in mg/L. As in the paper, the relative one is a share of the mean concentration in dry weather.
/// </summary>
/// <param name="Model">Against every measured value, flagged or not.</param>
/// <param name="DryPattern">The same for the daily pattern alone.</param>
/// <param name="ModelUnflagged">Without outliers and drift.</param>
internal sealed record InfluentErrors(Fit? Model, Fit? DryPattern, Fit? ModelUnflagged);

/// <param name="HourlyFlowLps">At the middle of each hour from midnight.</param>
internal sealed record DryPattern(
    int Days,
    double FlowLps,
    double MgL,
    IReadOnlyList<double> HourlyFlowLps,
    IReadOnlyList<double> HourlyMgL
);

/// <summary>The influent model as fitted to a record, and the record as checked by it.</summary>
internal sealed class InfluentResult
{
    public required DryPattern Dry { get; init; }

    /// <summary>How many events of each class have a measured value to fit.</summary>
    public required IReadOnlyDictionary<string, int> Events { get; init; }

    /// <summary>Null if there is no event to fit.</summary>
    public required Posterior? Posterior { get; init; }

    /// <summary>The dry-weather keys of <c>control.sewage</c>.</summary>
    public required IReadOnlyDictionary<string, double> DryKeys { get; init; }

    /// <summary>The keys of the pollutant's section. Those that were not fitted keep the paper's values.</summary>
    public required IReadOnlyDictionary<string, double> ModelKeys { get; init; }

    public required InfluentErrors Fitted { get; init; }

    public required InfluentErrors? HeldOut { get; init; }

    public required IReadOnlyList<DriftPeriod> Drifts { get; init; }

    /// <summary>One for each row.</summary>
    public required IReadOnlyList<ValueMark> Marks { get; init; }

    /// <summary>The share of the record that the model takes for rain.</summary>
    public double EventShare => Model.Average(row => row.Event == InfluentEvent.None ? 0.0 : 1);

    internal PlantRow[] Rows { get; init; } = [];

    internal Modelled[] Model { get; init; } = [];

    public void WriteCsv(TextWriter output)
    {
        using SheetWriter sheet = new(output, "time,valueMgL,mark,measuredMgL,modelMgL,flowLps,event");
        foreach ((PlantRow row, Modelled model, ValueMark mark) in Rows.Zip(Model, Marks))
        {
            sheet.Row(
                row.Utc,
                mark == ValueMark.Measured ? row.MeasuredGM3 : model.GM3,
                Names.Of(mark),
                row.MeasuredGM3,
                model.GM3,
                row.FlowM3s * 1000,
                model.GM3 is null ? null : Names.Of(model.Event)
            );
        }
    }
}

using TankEdge.Core.Runoff;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Runs;

/// <summary>The rain at a model's gauges.</summary>
/// <param name="Columns">By the gauge's place in <see cref="InpModel.Gauges"/>: its column, or -1 for none.</param>
internal sealed record GaugeColumns(RainSeries Series, IReadOnlyList<int> Columns);

/// <summary>What one run of a model covers. The model's clock is taken as UTC.</summary>
internal sealed record RunPlan(InpModel Model, DateTime From, DateTime To)
{
    /// <summary>Replaces the model's own rain.</summary>
    public GaugeColumns? Rain { get; init; }

    public ModelFit Fit { get; init; } = new();

    /// <summary>The links that the caller sets. The model's rules and start depths leave them alone.</summary>
    public IReadOnlySet<Passage> Steered { get; init; } = new HashSet<Passage>();

    /// <summary>
    /// When the rules' elapsed time and the time series without dates begin: at the model's own start, unless the run
    /// is of another period.
    /// </summary>
    public DateTime Origin => Model.Start - From <= TimeSpan.FromDays(1) && From < Model.End ? Model.Start : From;
}

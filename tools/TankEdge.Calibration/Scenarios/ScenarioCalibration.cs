using TankEdge.Control.Interlocks;
using TankEdge.Control.Strategies;
using TankEdge.Core;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Calibration.Scenarios;

/// <summary>What spilled, beside what the scenario gives as it was written and as it is fitted.</summary>
internal sealed record OverflowFit(double ObservedM3, double BeforeM3, double AfterM3);

internal sealed record SeriesFit(string Figure, Fit? Before, Fit? After);

/// <summary>
/// How a scenario follows one period. The property names here and above are those of the command line's JSON.
/// </summary>
/// <param name="Total">Of the observed locations; null if there are none.</param>
internal sealed record PeriodFit(
    bool HeldOut,
    OverflowFit? Total,
    IReadOnlyDictionary<string, OverflowFit> Locations,
    IReadOnlyList<SeriesFit> Series
);

/// <summary>
/// Meirlaen's procedure: fits a fast model to a detailed one, or to measurements, and validates it on other periods.
/// </summary>
internal sealed class ScenarioCalibration
{
    private readonly CalibrationJob job;
    private readonly Scenario original;
    private readonly Trial[] trials;

    /// <exception cref="InputException">
    /// The observations do not fit the scenario, or it refuses an end of a range.
    /// </exception>
    public ScenarioCalibration(CalibrationJob job, ProblemList problems)
    {
        this.job = job;
        if (job.Template.SetModelAside())
        {
            problems.Warn(
                new Place(job.Template.Original.Name),
                "The fit is of the network's own sewer, so the fitted scenario has its SWMM model switched off.",
                "Set model.enabled to true there to try the fitted controllers on the model."
            );
        }

        original = Read(job.Template.Original, job.Strategy);
        trials = [.. job.Periods.Select(period => new Trial(period, original, problems))];
        foreach (Func<Parameter, double> end in (Func<Parameter, double>[])[one => one.Min, one => one.Max])
        {
            try
            {
                Read(job.Template.Fill([.. job.Template.Parameters.Select(end)]), job.Strategy);
            }
            catch (InputException refused)
            {
                Problem first = refused.Problems[0];
                throw new InputException(
                    first.Place,
                    $"With the parameters at an end of their ranges: {first.Cause}",
                    $"Check their keys and ranges. {first.Cure}"
                );
            }
        }
    }

    public Posterior Sample(DreamSettings settings, Action<FitProgress> progress)
    {
        Posterior posterior = Dream.Fit(job.Template.Parameters, ResidualsAt, settings, progress);
        return double.IsFinite(posterior.BestLogDensity)
            ? posterior
            : throw new InputException(
                new Place(job.Template.Original.Name),
                "No trial within the ranges gave a result.",
                "Narrow them."
            );
    }

    /// <summary>By period, with the controllers in the loop as under <c>simulate</c>.</summary>
    public IReadOnlyDictionary<string, PeriodFit> Validate(IReadOnlyList<double> values)
    {
        Scenario fitted = Read(job.Template.Fill(values), job.Strategy);
        return new OrderedDictionary<string, PeriodFit>(
            trials
                .AsParallel()
                .AsOrdered()
                .Select(trial => KeyValuePair.Create(trial.Period.Name, Compare(trial, fitted)))
        );
    }

    /// <summary>
    /// The fitted scenario last, and before it the copies of its network and site files that changed.
    /// </summary>
    /// <exception cref="InputException">The path is not that of a new file beside the scenario.</exception>
    public IReadOnlyList<(string Path, string Text)> Files(IReadOnlyList<double> values, string outPath) =>
        job.Template.Files(values, outPath);

    private static Scenario Read(SourceFile file, string strategy)
    {
        ProblemList problems = new();
        return Strategy.Apply(ScenarioFile.Read(file, problems), strategy, problems);
    }

    // A fixed valve that no interlock can move stays where it is without a controller, which is most of a run's cost.
    private static bool NeverMoves(InterlockSettings limits, double opening) =>
        limits is { OutflowMaxM3s: null, DownstreamLevelMaxM: null }
        && limits.OpeningMin <= opening
        && opening <= limits.OpeningMax
        && (limits.HighLevelM is null || limits.HighLevelOpening <= opening);

    private PeriodFit Compare(Trial trial, Scenario fitted)
    {
        Trial.Outcome before = trial.Run(original, isOpenLoop: false);
        Trial.Outcome after = trial.Run(fitted, isOpenLoop: false);
        OrderedDictionary<string, OverflowFit> locations = new(
            trial.Period.Overflows.Select(
                (total, at) =>
                    KeyValuePair.Create(
                        total.Id,
                        new OverflowFit(total.VolumeM3, before.OverflowsM3[at], after.OverflowsM3[at])
                    )
            )
        );
        return new PeriodFit(
            trial.Period.IsHeldOut,
            locations.Count == 0
                ? null
                : new OverflowFit(
                    locations.Values.Sum(one => one.ObservedM3),
                    before.OverflowsM3.Sum(),
                    after.OverflowsM3.Sum()
                ),
            locations,
            [
                .. trial.Period.Series.Select(
                    (series, at) => new SeriesFit(series.Figure, Fit.Of(before.Pairs[at]), Fit.Of(after.Pairs[at]))
                ),
            ]
        );
    }

    private Residuals[]? ResidualsAt(double[] values)
    {
        try
        {
            Scenario scenario = Read(job.Template.Fill(values), job.Strategy);
            bool isOpenLoop =
                job.Strategy == Names.Of(LocalStrategy.Static)
                && scenario
                    .Sites.SelectMany(site => site.Control.AllOutlets())
                    .All(outlet =>
                        outlet.Settings.Pumps is null
                        && NeverMoves(outlet.Settings.Interlocks, outlet.Tank.StaticOpening)
                    );
            return
            [
                .. trials
                    .Where(trial => !trial.Period.IsHeldOut)
                    .SelectMany(trial => trial.ResidualsOf(trial.Run(scenario, isOpenLoop))),
            ];
        }
        catch (InputException)
        {
            return null;
        }
    }
}

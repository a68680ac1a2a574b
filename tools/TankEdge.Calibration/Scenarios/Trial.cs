using TankEdge.Core.Problems;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Calibration.Scenarios;

/// <summary>Runs scenarios through one period, and pairs what they give with what was observed.</summary>
internal sealed class Trial
{
    // A location that hardly spilled is known no better than this share of the period's mean location.
    private const double SmallOverflowShare = 0.1;

    // No series is taken to be more exact than this share of its own deviation. One that the same model has made would
    // otherwise be fitted to its rounding.
    private const double SeriesErrorShareMin = 0.01;

    private readonly Period period;
    private readonly Weather weather;
    private readonly DateTime firstUtc;
    private readonly (double IndependentCount, double SigmaMin)[] seriesErrors;
    private readonly (DateTime Utc, int Series, int Figure, double Observed)[] looks;

    /// <exception cref="InputException">The observations do not fit the scenario or the period.</exception>
    public Trial(Period period, Scenario scenario, ProblemList problems)
    {
        this.period = period;
        weather = period.Rain is null
            ? Weather.MadeUp(scenario, seed: 1, period.From, period.To)
            : Weather.Recorded(scenario, period.Rain, period.Place, problems, period.From, period.To);
        firstUtc = weather.From + period.WarmUp;
        World world = new(new RunSetup(scenario, weather));
        string[] figures = [.. world.Readout().Select(figure => figure.Name)];
        string[] locations = [.. world.Result().Locations.Keys];
        foreach ((string id, Place place, _) in period.Overflows.Where(total => !locations.Contains(total.Id)))
        {
            problems.Error(
                place,
                $"The scenario has no location {Problem.Quote(id)}.",
                Spelling.Suggest(id, locations)
            );
        }

        looks =
        [
            .. period
                .Series.SelectMany(
                    (series, index) =>
                        series
                            .Values.Where(row => row.Utc > firstUtc && row.Utc <= weather.To)
                            .Select(row => (row.Utc, index, Array.IndexOf(figures, series.Figure), row.Value))
                )
                .OrderBy(look => look.Utc),
        ];
        if (firstUtc >= weather.To)
            problems.Error(period.Place, "The warm-up takes the whole period.", "Shorten it.");
        foreach ((int index, ObservedSeries series) in period.Series.Index())
        {
            if (!figures.Contains(series.Figure))
            {
                problems.Error(
                    series.Place,
                    $"The scenario gives no figure {Problem.Quote(series.Figure)}.",
                    Spelling.Suggest(series.Figure, figures)
                );
            }
            else if (!Array.Exists(looks, look => look.Series == index))
            {
                problems.Error(
                    series.Place,
                    $"The column has no value from {firstUtc:s} to {weather.To:s}.",
                    "Check from, to and the file's dates."
                );
            }
        }

        problems.ThrowIfErrors();
        seriesErrors = [.. period.Series.Select(ErrorOf)];
    }

    public Period Period => period;

    /// <param name="isOpenLoop">Leaves every outlet at its fixed opening, without the cost of the controllers.</param>
    public Outcome Run(Scenario scenario, bool isOpenLoop)
    {
        RunSetup setup = new(scenario, weather);
        using ClosedLoop? loop = isOpenLoop ? null : new ClosedLoop(setup);
        World world = loop?.World ?? new World(setup);
        void AdvanceTo(DateTime utc)
        {
            loop?.Advance(utc, _ => { });
            while (!world.HasEnded && world.Now.Utc < utc)
                world.Advance();
        }

        AdvanceTo(firstUtc);
        RunResult before = world.Result();
        List<(double Observed, double Modelled)>[] pairs = [.. period.Series.Select(_ => new List<(double, double)>())];
        foreach ((DateTime utc, int series, int figure, double observed) in looks)
        {
            AdvanceTo(utc);
            pairs[series].Add((observed, world.Readout().ElementAt(figure).Value));
        }

        AdvanceTo(weather.To);
        RunResult after = world.Result();
        return new Outcome(
            [
                .. period.Overflows.Select(total =>
                    after.Locations[total.Id].OverflowM3 - before.Locations[total.Id].OverflowM3
                ),
            ],
            pairs
        );
    }

    /// <summary>Those of the totals, if there are any, and then those of each series.</summary>
    public IEnumerable<Residuals> ResidualsOf(Outcome outcome)
    {
        if (period.Overflows.Count > 0)
        {
            double floorM3 = Math.Max(SmallOverflowShare * period.Overflows.Average(total => total.VolumeM3), 1);
            yield return Residuals.KnownSigma(
                [
                    .. period.Overflows.Zip(outcome.OverflowsM3, (total, modelledM3) =>
                        (modelledM3 - total.VolumeM3) / Math.Max(total.VolumeM3, floorM3)
                    ),
                ],
                period.OverflowError
            );
        }

        foreach ((int series, (double independentCount, double sigmaMin)) in seriesErrors.Index())
        {
            yield return Residuals.UnknownSigma(
                [.. outcome.Pairs[series].Select(pair => pair.Modelled - pair.Observed)],
                independentCount,
                sigmaMin
            );
        }
    }

    // Neighbouring values share most of their error. Counted in full, they would make the intervals far too narrow.
    private (double IndependentCount, double SigmaMin) ErrorOf(ObservedSeries series, int index)
    {
        var own = Array.FindAll(looks, look => look.Series == index);
        double variance = own.Length > 1 ? Statistics.Variance([.. own.Select(look => look.Observed)]) : 0;
        return (
            own.DistinctBy(look => (long)((look.Utc - firstUtc).TotalSeconds / series.IndependentS)).Count(),
            SeriesErrorShareMin * Math.Sqrt(variance)
        );
    }

    /// <summary>In the order of the period's locations, and of its series.</summary>
    internal sealed record Outcome(double[] OverflowsM3, IReadOnlyList<(double Observed, double Modelled)>[] Pairs);
}

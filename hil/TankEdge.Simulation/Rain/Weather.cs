using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Rain;

/// <summary>The period of a run, and the rain at each of the network's gauges.</summary>
public sealed class Weather
{
    private const int YearsMax = 100;

    private static readonly DateTime MadeUpDay = new(2024, 6, 1, 0, 0, 0, DateTimeKind.Utc);

    // A Monday, as in Saagi's calendar.
    private static readonly DateTime GeneratedDay = new(2024, 7, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly RainSeries series;
    private readonly int[] columns;
    private readonly IReadOnlyList<string> gauges;
    private bool isModelsOwn;

    private Weather(Scenario scenario, RainSeries series, int[] columns, DateTime? from, DateTime? to)
    {
        gauges = scenario.Gauges;
        this.series = series;
        this.columns = columns;
        From = from ?? series.FirstStart.Date;
        To = to ?? series.LastStart.AddDays(1);
        if (To <= From || To > From.AddYears(YearsMax))
        {
            throw new InputException(
                new Place("--from, --to"),
                $"The run would go from {From:s} to {To:s}.",
                $"Give an end after the start, within {YearsMax} years."
            );
        }
    }

    public DateTime From { get; }

    public DateTime To { get; }

    /// <summary>The scenario's generated rain; or without a generator, one storm an hour into the run.</summary>
    /// <exception cref="InputException">The period is empty or too long.</exception>
    public static Weather MadeUp(Scenario scenario, long seed, DateTime? from = null, DateTime? to = null)
    {
        IReadOnlyList<string> gauges = scenario.Gauges;
        if (scenario.RainGenerator is { } generator)
        {
            DateTime first = from ?? GeneratedDay;
            DateTime end = to ?? first.AddDays(generator.Days);
            return new Weather(
                scenario,
                generator.Make(gauges.Count > 0 ? gauges : ["generated"], first, end, seed),
                [.. Enumerable.Range(0, gauges.Count)],
                first,
                end
            );
        }

        DateTime start = from ?? MadeUpDay;
        return new Weather(
            scenario,
            SyntheticStorm.Make(gauges, start.AddHours(1), scenario.StormMm, seed),
            [.. Enumerable.Range(0, gauges.Count)],
            start,
            to
        );
    }

    /// <summary>The rain and period of a scenario's SWMM model; or without one, <see cref="MadeUp"/>.</summary>
    /// <exception cref="InputException">
    /// The model's rain cannot be read, or the period is empty or too long.
    /// </exception>
    public static Weather OwnOf(Scenario scenario, long seed, DateTime? from = null, DateTime? to = null)
    {
        if (scenario is not { Sewer.Model: { } model, RainGenerator: null })
            return MadeUp(scenario, seed, from, to);
        if (to is null && model.End <= model.Start)
        {
            throw new InputException(
                new Place("END_DATE"),
                "The SWMM model has no end after its start.",
                "Give --rain or --to, or correct the model's [OPTIONS]."
            );
        }

        RainSeries own = model.ReadRain()
            ?? new RainSeries(
                ["dry"],
                TimeSpan.FromHours(1),
                [model.Start],
                [
                    [0],
                ]
            );
        List<string> recorded = [.. own.Gauges];
        int[] columns = [.. scenario.Gauges.Select(gauge => recorded.IndexOf(gauge))];
        return new Weather(scenario, own, columns, from ?? model.Start, to ?? model.End) { isModelsOwn = true };
    }

    /// <summary>
    /// Recorded rain. One gauge feeds all of the network's; several are matched by name, or else by order.
    /// </summary>
    /// <exception cref="InputException">The gauges cannot be matched, or the period is empty or too long.</exception>
    public static Weather Recorded(
        Scenario scenario,
        RainSeries series,
        Place file,
        ProblemList problems,
        DateTime? from = null,
        DateTime? to = null
    )
    {
        Weather weather = new(scenario, series, Match(scenario.Gauges, series.Gauges, file, problems), from, to);
        foreach (Problem caveat in scenario.Sewer?.Model.CaveatsFor(weather.From, weather.To) ?? [])
            problems.Add(caveat);
        if (weather.To <= series.FirstStart || weather.From >= series.LastStart + series.Interval)
        {
            problems.Warn(
                file,
                $"The rain, {series.FirstStart:s} to {series.LastStart:s}, lies outside the run.",
                "Check --from and --to."
            );
        }

        if (series.Interval > TimeSpan.FromHours(1))
        {
            problems.Warn(
                file,
                $"An interval of {series.Interval.TotalMinutes:0} minutes smooths away the peaks that spill.",
                "Use a finer record, or --interval if dry rows were left out."
            );
        }

        return weather;
    }

    /// <summary>Fills in, for each of the network's gauges, the record's rain before a time.</summary>
    public void TotalsMmBefore(DateTime utc, Span<double> totalsMm)
    {
        Span<double> recordedMm = stackalloc double[series.Gauges.Count];
        series.TotalsMmBefore(utc, recordedMm);
        for (int gauge = 0; gauge < Math.Min(columns.Length, totalsMm.Length); gauge++)
            totalsMm[gauge] = columns[gauge] < 0 ? 0 : recordedMm[columns[gauge]];
    }

    /// <summary>The rain with the column of each of a SWMM model's gauges; null if it is the model's own.</summary>
    internal (RainSeries Series, IReadOnlyList<int> Columns)? ForModel(IReadOnlyList<string> modelGauges)
    {
        List<string> ids = [.. gauges];
        return isModelsOwn
            ? null
            : (series, [.. modelGauges.Select(id => ids.IndexOf(id) is >= 0 and var gauge ? columns[gauge] : -1)]);
    }

    private static int[] Match(
        IReadOnlyList<string> wanted,
        IReadOnlyList<string> recorded,
        Place file,
        ProblemList problems
    )
    {
        List<string> names = [.. recorded];
        int[] byName =
        [
            .. wanted.Select(gauge => names.FindIndex(name => name.Equals(gauge, StringComparison.OrdinalIgnoreCase))),
        ];
        if (!byName.Contains(-1))
            return byName;
        if (recorded.Count == 1)
            return new int[wanted.Count];
        string needed = string.Join(", ", wanted);
        if (recorded.Count < wanted.Count)
        {
            throw new InputException(
                file,
                $"The file has {recorded.Count} gauges, and the network has {needed}.",
                "Give one column, or one for each."
            );
        }

        // A column that has a gauge's name stays that gauge's.
        Queue<int> spare = new(Enumerable.Range(0, recorded.Count).Except(byName));
        int[] columns = [.. byName.Select(column => column >= 0 ? column : spare.Dequeue())];
        string pairs = string.Join(
            ", ",
            wanted.Zip(columns, (gauge, column) => $"{Problem.Quote(recorded[column])} as {gauge}")
        );
        string unused =
            spare.Count == 0
                ? ""
                : $" Not used: {string.Join(", ", spare.Select(column => Problem.Quote(recorded[column])))}.";
        problems.Warn(
            file,
            $"The gauges are matched by order: {pairs}.{unused}",
            $"Name the columns {needed} to be sure."
        );
        return columns;
    }
}

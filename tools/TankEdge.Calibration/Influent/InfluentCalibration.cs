using TankEdge.Core;
using TankEdge.Core.Problems;
using TankEdge.Process.Influent;

namespace TankEdge.Calibration.Influent;

internal enum InfluentPollutant
{
    Ammonium,
    Cod,
}

/// <param name="HeldOutFrom">From this time on, the record shapes neither patterns nor parameters.</param>
/// <param name="DriftShare">The offset in dry weather that counts as drift, as a share of the dry mean.</param>
internal sealed record InfluentRequest(
    InfluentPollutant Pollutant,
    DreamSettings Sampling,
    DateTime? HeldOutFrom,
    double DriftShare
);

/// <summary>
/// Fits the influent model in two passes. The first uses medians and the errors' sizes, which a faulty probe hardly
/// moves, and shows which values to leave out. The second fits the rest by least squares, as the paper does.
/// </summary>
internal sealed class InfluentCalibration
{
    private readonly PlantRecord record;
    private readonly InfluentRequest request;
    private readonly int fittedRows;

    private InfluentCalibration(PlantRecord record, InfluentRequest request)
    {
        this.record = record;
        this.request = request;
        fittedRows = record.Rows.Count(row => !(row.Utc >= request.HeldOutFrom));
    }

    private InfluentParameters Published =>
        request.Pollutant == InfluentPollutant.Cod ? InfluentParameters.Cod : InfluentParameters.Ammonium;

    /// <exception cref="InputException">The record has too little dry weather, or nothing to hold out.</exception>
    public static InfluentResult Run(
        PlantRecord record,
        InfluentRequest request,
        Action<FitProgress> roughProgress,
        Action<FitProgress> finalProgress
    )
    {
        DateTime first = record.Rows[0].Utc;
        DateTime last = record.Rows[^1].Utc;
        if (request.HeldOutFrom <= first || request.HeldOutFrom > last)
        {
            throw new InputException(
                record.Place,
                $"The record runs from {first:s} to {last:s} UTC.",
                "Give --validate-from a time between."
            );
        }

        return new InfluentCalibration(record, request).Run(roughProgress, finalProgress);
    }

    private InfluentResult Run(Action<FitProgress> roughProgress, Action<FitProgress> finalProgress)
    {
        Pass rough = FitRobustly(roughProgress);
        Pass final = FitSquares(rough, Check(rough).Marks, finalProgress);
        (ValueMark[] marks, DriftPeriod[] drifts) = Check(final);
        (DayCurve flow, DayCurve strength, int days) = final.Dry;
        return new InfluentResult
        {
            Dry = new DryPattern(
                days,
                flow.Mean * 1000,
                strength.Mean,
                [.. flow.Hourly.Select(m3s => m3s * 1000)],
                strength.Hourly
            ),
            Events = Enum.GetValues<InfluentEvent>()[1..]
                .ToDictionary(Names.Of, size => final.Events.Count(seen => seen == size)),
            Posterior = final.Posterior,
            DryKeys = DryKeys(strength.Mean),
            ModelKeys = InfluentKey
                .Of(request.Pollutant)
                .ToDictionary(key => key.Name, key => key.Get(final.Parameters)),
            Fitted = Errors(final, marks, 0, fittedRows),
            HeldOut = request.HeldOutFrom is null ? null : Errors(final, marks, fittedRows, marks.Length),
            Drifts = drifts,
            Marks = marks,
            Rows = record.Rows,
            Model = final.Model,
        };
    }

    private (ValueMark[] Marks, DriftPeriod[] Drifts) Check(Pass pass) =>
        new ProbeCheck(record.Rows, pass.Model, pass.Dry.GM3.Mean).Run(request.DriftShare);

    private Pass FitRobustly(Action<FitProgress> progress)
    {
        PlantRow[] rows = Trusted(at => record.Rows[at].MeasuredGM3 > 0);
        int count = rows.Count(row => row.MeasuredGM3 is not null);
        DreamSettings sampling = request.Sampling with
        {
            GenerationsMax = Math.Max(request.Sampling.GenerationsMax / 3, DreamSettings.GenerationsMin),

            // Only its best point is used.
            IndependentSamplesMin = 0,
        };
        double LogLikelihood(double[] errorsGM3) => -count * Math.Log(errorsGM3.Sum(Math.Abs) + double.Epsilon);
        return Sample(rows, Statistics.Median, Published, (parameters, errorsGM3) =>
            Dream.Sample(parameters, values => LogLikelihood(errorsGM3(values)), sampling, progress)
        );
    }

    private Pass FitSquares(Pass rough, ValueMark[] marks, Action<FitProgress> progress)
    {
        PlantRow[] rows = Trusted(at => marks[at] == ValueMark.Measured);
        double count = IndependentCount(rows, rough.Model);
        return Sample(rows, Enumerable.Average, rough.Parameters, (parameters, errorsGM3) =>
            Dream.Fit(
                parameters,
                values => [Residuals.UnknownSigma(errorsGM3(values), count)],
                request.Sampling,
                progress
            )
        );
    }

    // The rows to fit, without the concentrations that are in doubt or have no flow.
    private PlantRow[] Trusted(Func<int, bool> isSound) =>
        [
            .. record
                .Rows.Take(fittedRows)
                .Select((row, at) => isSound(at) && row.FlowM3s is not null ? row : row with { MeasuredGM3 = null }),
        ];

    // Errors last for hours, so the values count for fewer: by how much more their sums over half days vary than
    // independent errors' would. That widens the intervals and leaves the best fit where it is, which an AR(1)
    // likelihood would not.
    private static double IndependentCount(PlantRow[] rows, Modelled[] model)
    {
        (long HalfDay, double GM3)[] errors =
        [
            .. rows.Zip(model)
                .Where(pair => pair.First.MeasuredGM3 is not null)
                .Select(pair =>
                    (
                        pair.First.Utc.Ticks / (TimeSpan.TicksPerDay / 2),
                        (pair.Second.GM3 - pair.First.MeasuredGM3)!.Value
                    )
                ),
        ];
        double alone = errors.Sum(error => error.GM3 * error.GM3);
        double together = errors.GroupBy(error => error.HalfDay).Sum(half => Math.Pow(half.Sum(error => error.GM3), 2));
        return together > alone ? errors.Length * alone / together : errors.Length;
    }

    private Pass Sample(
        PlantRow[] rows,
        Func<IEnumerable<double>, double> typical,
        InfluentParameters start,
        Func<Parameter[], Func<double[], double[]>, Posterior> sample
    )
    {
        var dry = DryWeather.Of(record, rows, typical);
        ModelRun run = new(record, dry);
        double?[] targets = [.. rows.Select(row => row.MeasuredGM3)];

        // The classes follow from flow and level, whatever is fitted.
        List<InfluentEvent> events = MeasuredEvents(run.Trace(Published), targets);
        InfluentKey[] keys = [.. InfluentKey.Of(request.Pollutant).Where(key => key.ShownBy.Any(events.Contains))];
        InfluentParameters With(IEnumerable<double> values) =>
            keys.Zip(values).Aggregate(Published, (all, one) => one.First.Set(all, one.Second));
        double[] ErrorsGM3(double[] sampled) =>
            run.ErrorsGM3(With(keys.Zip(sampled, (key, value) => key.FromSampled(value))), targets);
        Posterior? posterior =
            keys.Length == 0
                ? null
                : sample([.. keys.Select(key => key.StartingAt(start))], ErrorsGM3)
                    .Rescaled((at, value) => keys[at].FromSampled(value));
        InfluentParameters best = With(posterior?.Best ?? []);
        return new Pass(dry, events, posterior, best, run.Trace(best));
    }

    // Each event by the highest class in which it was measured.
    private static List<InfluentEvent> MeasuredEvents(Modelled[] model, double?[] targets)
    {
        List<InfluentEvent> events = [InfluentEvent.None];
        foreach ((Modelled row, double? target) in model.Zip(targets))
        {
            if (row.Event == InfluentEvent.None && events[^1] != InfluentEvent.None)
                events.Add(InfluentEvent.None);
            else if (target is not null)
                events[^1] = row.Event;
        }

        return events;
    }

    private InfluentErrors Errors(Pass pass, ValueMark[] marks, int from, int to)
    {
        int[] all =
        [
            .. Enumerable
                .Range(from, to - from)
                .Where(at => record.Rows[at] is { MeasuredGM3: not null, FlowM3s: not null }),
        ];
        Fit? Over(IEnumerable<int> rows, Func<Modelled, double> value) =>
            Fit.Of(rows.Select(at => (record.Rows[at].MeasuredGM3!.Value, value(pass.Model[at]))), pass.Dry.GM3.Mean);
        return new InfluentErrors(
            Over(all, model => model.GM3!.Value),
            Over(all, model => model.DryGM3),
            Over(all.Where(at => marks[at] == ValueMark.Measured), model => model.GM3!.Value)
        );
    }

    // A network file refuses more ammonium than TKN, so the TKN goes with it in the usual proportion.
    private Dictionary<string, double> DryKeys(double dryGM3) =>
        request.Pollutant == InfluentPollutant.Cod
            ? new() { ["dryCodMgL"] = dryGM3 }
            : new() { ["dryAmmoniumMgL"] = dryGM3, ["dryTknMgL"] = InfluentModel.UsualTknGM3(dryGM3) };

    private sealed record Pass(
        DryWeather Dry,
        List<InfluentEvent> Events,
        Posterior? Posterior,
        InfluentParameters Parameters,
        Modelled[] Model
    );
}

using TankEdge.Control.Estimation;
using TankEdge.Core.Runoff;

namespace TankEdge.Planning.Forecasts;

/// <summary>
/// Scores forecasts against the gauges, by source and lead time, and blends the latest with the rain that is expected
/// without one. A new source is believed until the first rain, or the first rain that fails to come, says otherwise.
/// </summary>
internal sealed class ForecastWeight(IReadOnlyList<string> gauges, double staleAfterS)
{
    private const double StepS = 300;
    private const double TrialEveryS = 900;

    // How far to either side a forecast without any trust is spread: at once, and for each second of lead.
    private const double SpreadS = 1200;
    private const double SpreadPerLead = 2.0 / 3;

    // The ranges of lead time, in steps. They widen, because an error of timing matters less the further ahead it is.
    private static readonly int[] Bounds = [0, 3, 6, 12, 24, 48, 72];
    private static readonly int Ranges = Bounds.Length - 1;

    private readonly RunoffModel[] unaided = [.. gauges.Select(_ => new RunoffModel([]))];
    private readonly Dictionary<string, LeadScore[]> scoresBySource = [];
    private readonly List<Trial> trials = [];
    private readonly double[] weights = new double[Ranges];
    private readonly double[] skills = new double[Ranges];
    private RainForecast? fresh;
    private double sinceTrialS = TrialEveryS;

    /// <summary>Null without a forecast.</summary>
    public ForecastSummary? Summary { get; private set; }

    /// <param name="rainMm">By gauge, the rain of the <paramref name="elapsedS"/> just past; null if unknown.</param>
    public void Update(DateTime utc, double elapsedS, double[]? rainMm, RainForecast? latest)
    {
        for (int gauge = 0; gauge < unaided.Length; gauge++)
            unaided[gauge].Advance(rainMm?[gauge] ?? 0, elapsedS);
        if (rainMm is null)
            trials.Clear();
        else if (elapsedS > 0)
            trials.RemoveAll(trial => trial.Follow(rainMm, elapsedS));
        sinceTrialS += elapsedS;

        fresh = gauges.Count > 0 && latest?.IsFreshAt(utc, staleAfterS) == true ? latest : null;
        if (fresh is null)
        {
            Summary = latest is null ? null : new ForecastSummary(latest.Source, latest.IssuedUtc, 0, null, 0, 0);
            return;
        }

        if (!scoresBySource.TryGetValue(fresh.Source, out LeadScore[]? scores))
            scoresBySource[fresh.Source] = scores = [.. weights.Select(_ => new LeadScore())];
        double?[][] forecastMm = ForecastSteps.Of(fresh, gauges, utc, StepS, Bounds[^1]);
        Weigh(scores);
        Summary = Summarise(fresh, forecastMm);
        if (sinceTrialS >= TrialEveryS)
        {
            trials.Add(new Trial(scores, forecastMm, [.. unaided.Select(model => model.RainMmPerS)]));
            sinceTrialS = 0;
        }
    }

    /// <summary>By gauge, the forecast's rain in each step; null without a fresh forecast.</summary>
    public double?[][]? Unfold(DateTime utc, double stepS, int steps) =>
        fresh is null ? null : ForecastSteps.Of(fresh, gauges, utc, stepS, steps);

    /// <summary>
    /// Moves the rain that is expected without a forecast toward it. Where the forecast has no value, what it added to
    /// the step before dies away.
    /// </summary>
    public void Blend(Span<double> rainMm, double?[] forecastMm, double stepS)
    {
        double fade = RunoffModel.FadingMm(1, stepS, 2 * stepS) / RunoffModel.FadingMm(1, 0, stepS);
        double addedMm = 0;
        for (int step = 0; step < rainMm.Length; step++)
        {
            double weight = weights[RangeOf((step + 0.5) * stepS)];
            double trust = Math.Sqrt(weight);

            // A doubtful forecast is wrong in its timing and too high in its peaks, so it is spread out and lowered.
            // Rain that it adds to the guess then counts for more than rain that it takes away.
            int spread = (int)Math.Round((1 - trust) * (SpreadS + (SpreadPerLead * step * stepS)) / stepS);
            double? saidMm = MeanAround(forecastMm, step, spread) * (1 + weight) / 2;
            addedMm = ((saidMm > rainMm[step] ? trust : weight) * (saidMm - rainMm[step])) ?? addedMm * fade;
            rainMm[step] = Math.Max(rainMm[step] + addedMm, 0);
        }
    }

    private static double? MeanAround(double?[] stepsMm, int step, int spread) =>
        stepsMm[step] is null
            ? null
            : stepsMm[Math.Max(step - spread, 0)..Math.Min(step + spread + 1, stepsMm.Length)].Average();

    private static int RangeOf(double leadS)
    {
        int range = 0;
        while (range < Ranges - 1 && leadS >= Bounds[range + 1] * StepS)
            range++;
        return range;
    }

    // A long lead is scored hours late. Until then it is taken to do as the next shorter one does.
    private void Weigh(LeadScore[] scores)
    {
        double confirmed = 1;
        double foretold = 1;
        for (int range = 0; range < Ranges; range++)
        {
            confirmed = scores[range].Confirmed(prior: confirmed);
            foretold = scores[range].Foretold(prior: foretold);
            double trust = LeadScore.BeyondChance(confirmed);

            // Squared, because a plan takes the blend as certain, and acting on a doubtful forecast has a price.
            weights[range] = trust * trust;

            // Cubed, because a plan sets little aside for rain that counts as known.
            skills[range] = Math.Pow(trust * LeadScore.BeyondChance(foretold), 3);
        }
    }

    // Each step that is covered adds to the foresight by how surely its rain is foretold.
    private ForecastSummary Summarise(RainForecast forecast, double?[][] forecastMm)
    {
        double reachS = 0;
        double weightedS = 0;
        double foresightS = 0;
        for (int step = 0; step < Bounds[^1]; step++)
        {
            if (forecastMm[0][step] is null)
                continue;
            int range = RangeOf(step * StepS);
            reachS += StepS;
            weightedS += StepS * weights[range];
            foresightS += StepS * skills[range];
        }

        return new ForecastSummary(
            forecast.Source,
            forecast.IssuedUtc,
            reachS,
            reachS > 0 ? forecastMm.Average(stepsMm => stepsMm.Sum()) : null,
            reachS > 0 ? weightedS / reachS : 0,
            foresightS
        );
    }

    /// <summary>One forecast, kept until the gauges have told what came of it.</summary>
    private sealed class Trial(LeadScore[] scores, double?[][] forecastMm, double[] presentMmPerS)
    {
        private readonly double[][] measuredMm = [.. forecastMm.Select(stepsMm => new double[stepsMm.Length])];
        private double ageS;
        private int range;

        /// <summary>True once all its lead times are scored.</summary>
        public bool Follow(double[] rainMm, double elapsedS)
        {
            double endS = ageS + elapsedS;
            for (int step = (int)(ageS / StepS); step < Bounds[^1] && step * StepS < endS; step++)
            {
                double share = (Math.Min(endS, (step + 1) * StepS) - Math.Max(ageS, step * StepS)) / elapsedS;
                for (int gauge = 0; gauge < rainMm.Length; gauge++)
                    measuredMm[gauge][step] += share * rainMm[gauge];
            }

            for (ageS = endS; range < Ranges && Bounds[range + 1] * StepS <= ageS; range++)
            {
                for (int gauge = 0; gauge < rainMm.Length; gauge++)
                    Score(gauge);
            }

            return range == Ranges;
        }

        private void Score(int gauge)
        {
            double saidMm = 0;
            double unaidedMm = 0;
            double fellMm = 0;
            for (int step = Bounds[range]; step < Bounds[range + 1]; step++)
            {
                if (forecastMm[gauge][step] is not { } mm)
                    continue;
                saidMm += mm;
                unaidedMm += RunoffModel.FadingMm(presentMmPerS[gauge], step * StepS, (step + 1) * StepS);
                fellMm += measuredMm[gauge][step];
            }

            double spanS = (Bounds[range + 1] - Bounds[range]) * StepS;
            scores[range].Add(saidMm, unaidedMm, fellMm, TrialEveryS / spanS / forecastMm.Length);
        }
    }
}

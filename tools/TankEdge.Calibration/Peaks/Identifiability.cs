using MathNet.Numerics.LinearAlgebra;

namespace TankEdge.Calibration.Peaks;

internal enum UndeterminedCause
{
    /// <summary>Both ends of its range fit as well as its best value.</summary>
    NoEffect,

    /// <summary>Other keys can make up for it.</summary>
    Confounded,
}

/// <summary>A key that the data do not determine. The property names are those of the command line's JSON.</summary>
/// <param name="ConfoundedWith">The keys that make up for it, the strongest first.</param>
internal sealed record UndeterminedKey(string Name, UndeterminedCause Cause, IReadOnlyList<string> ConfoundedWith);

/// <summary>Finds the keys to drop, so that the data can tell the rest apart.</summary>
internal static class Identifiability
{
    // Half of chi-squared's 95th percentile for one degree of freedom: the fall at the end of a 95 % interval.
    private const double FallAt95Percent = 1.92;
    private const double IntervalDeviations = 2 * 1.96;

    // The variance inflation factor is how many times smaller a key's variance would be if the others were known. Ten
    // is the usual limit in regression. Precise data overcome that, so the interval must be wide as well.
    private const double InflationMax = 10;
    private const double IntervalShareMax = 0.5;

    // Above this, only the error of the finite differences tells the keys apart.
    private const double ExactInflation = 1000;

    // A partner makes up for at least this share of what the strongest does.
    private const double PartnerShareMin = 0.2;

    // Far less than any data give. Of keys that are exactly confounded, it leaves widest the one with least effect.
    private const double FaintPrecision = 1e-4;

    /// <summary>Costs two runs a parameter.</summary>
    public static IReadOnlyList<UndeterminedKey> Undetermined(Quadratic peak, ModelRuns runs)
    {
        int[] all = [.. Enumerable.Range(0, peak.Dimensions)];

        // The slope at the peak does not show this: an outlet may matter only once it is narrow enough to spill.
        Point[] EndsAt(double share) => runs.Run([.. all.Select(at => Quadratic.With(peak.Centre.At, at, share))]);
        Point[][] ends = [EndsAt(0), EndsAt(1)];
        bool HasNoEffect(int at) =>
            Array.TrueForAll(ends, end => Math.Abs(peak.Centre.LogDensity - end[at].LogDensity) < FallAt95Percent);
        string NameOf(int at) => runs.Parameters[at].Key;

        List<UndeterminedKey> found =
        [
            .. all.Where(HasNoEffect).Select(at => new UndeterminedKey(NameOf(at), UndeterminedCause.NoEffect, [])),
        ];
        List<int> kept = [.. all.Where(at => !HasNoEffect(at))];
        while (kept.Count > 1 && WorstConfounded(peak, kept) is var (worst, partners))
        {
            found.Add(new UndeterminedKey(NameOf(worst), UndeterminedCause.Confounded, [.. partners.Select(NameOf)]));
            kept.Remove(worst);
        }

        return found;
    }

    // The one with the widest interval, since holding it at a guess loses least.
    private static (int At, int[] Partners)? WorstConfounded(Quadratic peak, List<int> kept)
    {
        Matrix<double> covariance = peak.Covariance(kept, _ => FaintPrecision);
        double Information(int index) => peak.Information[kept[index], kept[index]];
        bool IsConfounded(int index) =>
            covariance[index, index] * Information(index) is >= InflationMax and var inflation
            && (
                inflation >= ExactInflation
                || IntervalDeviations * Math.Sqrt(covariance[index, index]) > IntervalShareMax
            );
        int[] confounded = [.. Enumerable.Range(0, kept.Count).Where(IsConfounded)];
        if (confounded.Length == 0)
            return null;
        int worst = confounded.MaxBy(index => covariance[index, index]);

        // In proportion to the standardised coefficients of the worst key's effect, regressed on the others'.
        double Part(int index) => Math.Abs(covariance[worst, index]) * Math.Sqrt(Information(index));
        int[] others = [.. Enumerable.Range(0, kept.Count).Where(index => index != worst).OrderByDescending(Part)];
        return (
            kept[worst],
            [.. others.Where(index => Part(index) >= PartnerShareMin * Part(others[0])).Select(index => kept[index])]
        );
    }
}

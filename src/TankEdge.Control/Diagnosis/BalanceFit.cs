using TankEdge.Control.State;

namespace TankEdge.Control.Diagnosis;

/// <summary>The terms of the water balance over some time.</summary>
/// <param name="FedS">The time in which sewage could enter: all of it, unless the tank is off-line.</param>
internal readonly record struct BalanceTerms(double RunoffM3, double FedS, double OutflowM3)
{
    public double this[int term] =>
        term switch
        {
            0 => RunoffM3,
            1 => FedS,
            _ => -OutflowM3,
        };
}

/// <summary>
/// Learns three factors with a Kalman filter: stored volume = a × runoff + b × time - c × outflow. They take up
/// errors in the catchments' areas, the sewage flow, the tank's volume and the outlet's size.
/// </summary>
internal sealed class BalanceFit
{
    private const int Terms = 3;
    private const double FactorDoubt = 0.4;
    private const double RunoffFactorMin = 0.6;

    // How far the runoff's factor may wander in an hour, and the sewage as a share of itself, of its daily swing and of
    // the ceiling.
    private const double RunoffWander = 0.02;
    private const double SewageWander = 0.2;
    private const double SwingWander = 0.5;
    private const double CeilingWander = 0.002;
    private const double SwingMemoryS = 7 * 86400;

    // A site is trusted only as far as its worst surprise allows, in variances, and that is remembered for long.
    private const double SurpriseUsual = 4;
    private const double SurpriseOfFailure = 900;
    private const double SurpriseMemoryS = 180 * 86400;

    private readonly double ceilingM3s;
    private readonly double[] factors = [1, 0, 1];
    private readonly double[] covariances = new double[Terms * Terms];
    private double surprise;
    private double mostSewageM3s;
    private double leastSewageM3s = double.NaN;

    public BalanceFit(double ceilingM3s)
    {
        this.ceilingM3s = ceilingM3s;
        covariances[0] = FactorDoubt * FactorDoubt;
        covariances[4] = ceilingM3s * ceilingM3s;
        covariances[8] = FactorDoubt * FactorDoubt;
    }

    /// <summary>How many times larger than it expects its errors have been: 1 or more.</summary>
    public double Distrust => Math.Sqrt(Math.Max(surprise / SurpriseUsual, 1));

    /// <summary>False while the runoff is so far from the model's that the model does not describe the site.</summary>
    public bool IsPlausible => factors[0] is > RunoffFactorMin and < 1.6 && factors[2] is > 0.5 and < 1.7;

    public double StoredM3(in BalanceTerms terms) =>
        (factors[0] * terms.RunoffM3) + (factors[1] * terms.FedS) - (factors[2] * terms.OutflowM3);

    /// <summary>Of <see cref="StoredM3"/>, from the doubt in the factors and their wandering over the time.</summary>
    public double VarianceOf(in BalanceTerms terms)
    {
        double variance = 0;
        for (int row = 0; row < Terms; row++)
            variance += terms[row] * CovarianceWith(row, terms);
        double wanderedM3 = SewageWanderM3s() * terms.FedS;
        return variance + (wanderedM3 * wanderedM3 * terms.FedS / 3600 / 3);
    }

    /// <param name="noiseVariance">Of <paramref name="storedM3"/>.</param>
    public void Learn(in BalanceTerms terms, double storedM3, double noiseVariance, double durationS)
    {
        double hours = durationS / 3600;
        double sewageWanderM3s = SewageWanderM3s();
        covariances[0] += terms.RunoffM3 > 0 ? RunoffWander * RunoffWander * hours : 0;
        covariances[4] += terms.FedS > 0 ? sewageWanderM3s * sewageWanderM3s * hours : 0;

        Span<double> shared = stackalloc double[Terms];
        double variance = noiseVariance;
        for (int row = 0; row < Terms; row++)
        {
            shared[row] = CovarianceWith(row, terms);
            variance += terms[row] * shared[row];
        }

        double errorM3 = storedM3 - StoredM3(terms);
        double fadedSurprise = surprise * SurpriseMemoryS / (SurpriseMemoryS + durationS);
        surprise = Math.Max(fadedSurprise, errorM3 * errorM3 / variance);
        for (int row = 0; row < Terms; row++)
        {
            factors[row] += shared[row] * errorM3 / variance;
            for (int column = 0; column < Terms; column++)
            {
                ref double covariance = ref covariances[(row * Terms) + column];
                covariance -= shared[row] * shared[column] / variance;

                // In dry weather some decay toward denormal numbers, which are slow.
                covariance = Math.Abs(covariance) < 1e-30 ? 0 : covariance;
            }
        }

        // A catchment that keeps much of the rain does so by a different share in every storm.
        if (factors[0] + (2 * Math.Sqrt(covariances[0])) < RunoffFactorMin)
            NoteFailure();
    }

    /// <summary>Widens the tolerance far, and for months: the model has failed, or may have.</summary>
    public void NoteFailure() => surprise = Math.Max(surprise, SurpriseOfFailure);

    /// <summary>
    /// Takes in the flow through an empty tank in dry weather. That is the sewage, and says nothing of the factors.
    /// </summary>
    public void LearnSewage(double outflowM3s, double durationS)
    {
        factors[1] = factors[2] * outflowM3s;
        covariances[1] = outflowM3s * covariances[2];
        covariances[3] = covariances[1];
        covariances[5] = outflowM3s * covariances[8];
        covariances[7] = covariances[5];
        covariances[4] = (outflowM3s * covariances[5]) + (SewageWanderM3s() * SewageWanderM3s() / 4);

        double share = durationS / (durationS + SwingMemoryS);
        mostSewageM3s = Math.Max(RecentFlows.Mean(mostSewageM3s, outflowM3s, share), outflowM3s);
        leastSewageM3s = leastSewageM3s < outflowM3s ? RecentFlows.Mean(leastSewageM3s, outflowM3s, share) : outflowM3s;
    }

    public void CopyFrom(BalanceFit other)
    {
        other.factors.CopyTo(factors, 0);
        other.covariances.CopyTo(covariances, 0);
        surprise = other.surprise;
        mostSewageM3s = other.mostSewageM3s;
        leastSewageM3s = other.leastSewageM3s;
    }

    public void KeepDurable(StateArchive archive) => archive.Keep("surprise", ref surprise);

    public void KeepTransient(StateArchive archive)
    {
        archive.Keep("mostSewageM3s", ref mostSewageM3s);
        archive.Keep("leastSewageM3s", ref leastSewageM3s);
        archive.Keep("factors", factors.AsSpan());
        archive.Keep("covariances", covariances.AsSpan());
    }

    private double SewageWanderM3s() =>
        (SewageWander * Math.Min(Math.Abs(factors[1]), ceilingM3s))
        + (mostSewageM3s > leastSewageM3s ? SwingWander * (mostSewageM3s - leastSewageM3s) : 0)
        + (CeilingWander * ceilingM3s);

    private double CovarianceWith(int row, in BalanceTerms terms) =>
        (covariances[row * Terms] * terms.RunoffM3)
        + (covariances[(row * Terms) + 1] * terms.FedS)
        - (covariances[(row * Terms) + 2] * terms.OutflowM3);
}

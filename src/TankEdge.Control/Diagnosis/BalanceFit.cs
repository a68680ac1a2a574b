using TankEdge.Control.State;

namespace TankEdge.Control.Diagnosis;

/// <summary>The terms of the water balance over one period.</summary>
/// <param name="FedS">The time in which sewage could enter: all of it, unless the tank is off-line.</param>
internal readonly record struct BalanceTerms(double RunoffM3, double FedS, double OutflowM3);

/// <summary>One number for each state of a <see cref="BalanceFit"/>.</summary>
internal readonly record struct BalanceState(double Volume, double Runoff, double Sewage, double Outflow)
{
    public static BalanceState operator +(in BalanceState left, in BalanceState right) =>
        new(
            left.Volume + right.Volume,
            left.Runoff + right.Runoff,
            left.Sewage + right.Sewage,
            left.Outflow + right.Outflow
        );

    public static BalanceState operator *(in BalanceState state, double factor) =>
        new(state.Volume * factor, state.Runoff * factor, state.Sewage * factor, state.Outflow * factor);

    /// <summary>What these factors store of the terms.</summary>
    public double StoredM3(in BalanceTerms terms) =>
        (Runoff * terms.RunoffM3) + (Sewage * terms.FedS) - (Outflow * terms.OutflowM3);

    public BalanceState Kept(StateArchive archive, string name)
    {
        Span<double> numbers = [Volume, Runoff, Sewage, Outflow];
        archive.Keep(name, numbers);
        return new BalanceState(numbers[0], numbers[1], numbers[2], numbers[3]);
    }
}

/// <summary>What one measurement showed a <see cref="BalanceFit"/>.</summary>
/// <param name="ErrorM3">The measurement less the prediction.</param>
/// <param name="Weight">One over the variance that was expected of that error.</param>
/// <param name="Gain">How far each state moved for each m³ of it.</param>
internal readonly record struct Innovation(double ErrorM3, double Weight, BalanceState Gain);

/// <summary>
/// A Kalman filter on: stored volume = a × runoff + b × time - c × outflow. The factors take up errors in the
/// catchments' areas, the sewage flow, the tank's volume and the outlet's size. The volume is counted from the latest
/// reading.
/// </summary>
internal sealed class BalanceFit
{
    // Standard deviations at a new site.
    private const double RunoffDoubt = 0.4;
    private const double OutflowDoubt = 0.2;

    // How far the factors may wander in an hour.
    private const double RunoffWander = 0.03;
    private const double OutflowWander = 0.01;

    // The same for the sewage, as shares of its usual flow and of the ceiling.
    private const double SewageWander = 0.3;
    private const double CeilingWander = 0.005;
    private const double UsualSewageS = 86400;

    private readonly double ceilingM3s;
    private BalanceState estimate;

    // The rows of the covariance matrix.
    private BalanceState volume;
    private BalanceState runoff;
    private BalanceState sewage;
    private BalanceState outflow;

    private double usualSewageM3s;
    private double learntS;

    public BalanceFit(double ceilingM3s)
    {
        this.ceilingM3s = ceilingM3s;
        Forget();
    }

    /// <summary>
    /// False while the factors are so far from the model's that the model does not describe the site.
    /// </summary>
    public bool IsPlausible => estimate is { Runoff: > 0.5 and < 1.7, Outflow: > 0.5 and < 1.7 };

    public double StoredM3(in BalanceTerms terms) => estimate.StoredM3(terms);

    public void Forget()
    {
        estimate = new BalanceState(0, 1, 0, 1);
        volume = new BalanceState(Square(ceilingM3s * 3600), 0, 0, 0);
        runoff = new BalanceState(0, Square(RunoffDoubt), 0, 0);
        sewage = new BalanceState(0, 0, Square(ceilingM3s), 0);
        outflow = new BalanceState(0, 0, 0, Square(OutflowDoubt));
        usualSewageM3s = 0;
        learntS = 0;
    }

    /// <param name="noiseM3">The standard deviation of what the terms leave out.</param>
    public void Predict(in BalanceTerms terms, double noiseM3, double durationS)
    {
        estimate = estimate with { Volume = estimate.Volume + estimate.StoredM3(terms) };
        BalanceState row = volume + CovariancesWith(terms);
        volume = row with { Volume = row.Volume + row.StoredM3(terms) + Square(noiseM3) };

        learntS = Math.Min(learntS + durationS, UsualSewageS);
        double sewageM3s = Math.Clamp(estimate.Sewage, 0, ceilingM3s);
        usualSewageM3s = RecentFlows.Mean(usualSewageM3s, sewageM3s, Math.Min(durationS / learntS, 1));
        double wanderM3s = (SewageWander * usualSewageM3s) + (CeilingWander * ceilingM3s);

        // No doubt grows beyond that of a new site, however long nothing is learnt.
        double Wandered(double variance, double perHour, double most) =>
            Math.Min(variance + (Square(perHour) * durationS / 3600), Math.Max(variance, Square(most)));
        runoff = runoff with { Volume = row.Runoff, Runoff = Wandered(runoff.Runoff, RunoffWander, RunoffDoubt) };
        sewage = sewage with { Volume = row.Sewage, Sewage = Wandered(sewage.Sewage, wanderM3s, ceilingM3s) };
        outflow = outflow with
        {
            Volume = row.Outflow,
            Outflow = Wandered(outflow.Outflow, OutflowWander, OutflowDoubt),
        };
    }

    /// <summary>Takes in what the level says was stored since the reading before.</summary>
    /// <param name="showsScale">
    /// False if about as much leaves as comes in. Factors of 0 would fit that best, so the outflow's is held.
    /// </param>
    public Innovation ObserveLevel(double storedM3, double noiseM3, bool showsScale)
    {
        Innovation seen = Correct(storedM3 - estimate.Volume, volume, volume.Volume + Square(noiseM3), showsScale);
        estimate = estimate with { Volume = estimate.Volume - storedM3 };
        return seen;
    }

    /// <summary>Takes in terms that store nothing, such as those of the sewer beside an off-line tank.</summary>
    public Innovation ObservePassing(in BalanceTerms terms, double noiseM3)
    {
        BalanceState shared = CovariancesWith(terms);
        return Correct(-StoredM3(terms), shared, shared.StoredM3(terms) + Square(noiseM3), showsScale: false);
    }

    public void Keep(StateArchive archive)
    {
        estimate = estimate.Kept(archive, "estimate");
        volume = volume.Kept(archive, "volume");
        runoff = runoff.Kept(archive, "runoff");
        sewage = sewage.Kept(archive, "sewage");
        outflow = outflow.Kept(archive, "outflow");
        archive.Keep("usualSewageM3s", ref usualSewageM3s);
        archive.Keep("learntS", ref learntS);
    }

    private static double Square(double value) => value * value;

    // In dry weather some covariances decay toward denormal numbers, which are slow.
    private static BalanceState Flushed(in BalanceState row)
    {
        static double Of(double value) => Math.Abs(value) < 1e-30 ? 0 : value;
        return new BalanceState(Of(row.Volume), Of(row.Runoff), Of(row.Sewage), Of(row.Outflow));
    }

    private BalanceState CovariancesWith(in BalanceTerms terms) =>
        (runoff * terms.RunoffM3) + (sewage * terms.FedS) + (outflow * -terms.OutflowM3);

    // A factor that is held keeps its value and its variance, as in Schmidt's filter.
    private Innovation Correct(double errorM3, BalanceState shared, double variance, bool showsScale)
    {
        double weight = 1 / variance;
        double heldVariance = outflow.Outflow;
        BalanceState gain = shared * weight;
        volume = Flushed(volume + (shared * -gain.Volume));
        runoff = Flushed(runoff + (shared * -gain.Runoff));
        sewage = Flushed(sewage + (shared * -gain.Sewage));
        outflow = Flushed(outflow + (shared * -gain.Outflow));
        if (!showsScale)
        {
            gain = gain with { Outflow = 0 };
            outflow = outflow with { Outflow = heldVariance };
        }

        estimate += gain * errorM3;
        return new Innovation(errorM3, weight, gain);
    }
}

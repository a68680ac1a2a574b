using TankEdge.Control.Decisions;
using TankEdge.Control.Estimation;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Strategies;

/// <summary>
/// Chooses the outflow that spills least over the horizon, here and at the next tank. It tries trajectories under the
/// ceiling that hold back for a while, on a model of both tanks. Water that is left here at the end counts as
/// partly spilled, the more so the fuller this tank is, because more rain may come.
/// </summary>
internal sealed class LocalPredictiveStrategy(ControlSettings settings, Estimates estimates) : IStrategy
{
    private const double DecideEveryS = 300;

    // The chance that a further m³ is spilled later: in an empty tank, and the rise from there to a full one.
    private const double RiskWhenEmpty = 0.02;
    private const double RiskRise = 0.2;

    // The model of the next tank is less sure than this tank's own level.
    private const double DownstreamTrust = 0.3;

    private static readonly double[] Shares = [0.5, 0];
    private static readonly int[] HoldSteps = [3, 6, 12, 24];

    private readonly Tank tank = settings.Tank;
    private readonly double[] inflowsM3s = new double[
        (int)Math.Ceiling(settings.Estimation.HorizonS / Prediction.StepS)
    ];
    private readonly double[] runoffBelowM3s = new double[
        (int)Math.Ceiling(settings.Estimation.HorizonS / Prediction.StepS)
    ];
    private double decidedAtS = double.NegativeInfinity;
    private double share = 1;
    private bool expectsOverflow;

    public bool TryDecide(Situation seen, double levelM, out SetPoint setPoint)
    {
        setPoint = default;
        if (!estimates.Inflow.InflowM3s.IsGood || estimates.Downstream is { LevelM.IsGood: false })
            return false;
        if (seen.UptimeS - decidedAtS >= DecideEveryS - (seen.StepS / 2))
        {
            decidedAtS = seen.UptimeS;
            Choose();
        }

        double flowM3s = share * tank.AutonomousCeilingM3s;
        setPoint = SetPoint.Outflow(
            flowM3s,
            new Reason(
                ReasonCode.Predictive,
                flowM3s,
                share < 1 ? "there is room here, and more would spill downstream"
                    : expectsOverflow ? "this tank is expected to spill even at its ceiling"
                    : "holding back would save no overflow"
            )
        );
        return true;
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("decidedAtS", ref decidedAtS);
        archive.Keep("share", ref share);
        archive.Keep("expectsOverflow", ref expectsOverflow);
    }

    /// <summary>
    /// The integral of the risk over the stored volume, for a risk that rises with the filling's square.
    /// </summary>
    private double LaterSpillM3(double volumeM3)
    {
        double filling = Math.Min(volumeM3 / tank.Storage.CapacityM3, 1);
        return volumeM3 * (RiskWhenEmpty + (RiskRise * filling * filling / 3));
    }

    internal void Choose()
    {
        estimates.Inflow.Forecast(inflowsM3s);
        estimates.Downstream?.Runoff.Forecast(runoffBelowM3s);
        (double leastM3, double ownOverflowM3) = Cost(1, 0);
        share = 1;
        expectsOverflow = ownOverflowM3 > 0;
        foreach (double candidate in Shares)
        {
            foreach (int steps in HoldSteps)
            {
                // A gain of less than a cubic metre is not worth moving the valve for.
                double costM3 = Cost(candidate, steps).TotalM3 + 1;
                if (costM3 < leastM3)
                {
                    leastM3 = costM3;
                    share = candidate;
                }
            }
        }
    }

    private (double TotalM3, double OwnOverflowM3) Cost(double heldShare, int heldSteps)
    {
        DownstreamEstimator? below = estimates.Downstream;
        double ownM3 = estimates.Inflow.VolumeM3;
        double belowM3 = below?.VolumeM3 ?? 0;
        double ceilingM3s = tank.AutonomousCeilingM3s;
        double ownOverflowM3 = 0;
        double belowOverflowM3 = 0;
        for (int step = 0; step < inflowsM3s.Length; step++)
        {
            double opening = tank.Outlet.OpeningFor(
                ceilingM3s * (step < heldSteps ? heldShare : 1),
                tank.Storage.LevelMAt(ownM3)
            );
            TankStep own = tank.Step(ownM3, inflowsM3s[step], opening, Prediction.StepS);
            TankStep next = below?.Step(
                belowM3,
                runoffBelowM3s[step],
                own.OutflowM3 / Prediction.StepS,
                ownM3,
                Prediction.StepS
            ) ?? default;
            ownM3 = own.VolumeM3;
            ownOverflowM3 = ownOverflowM3 + own.OverflowM3;
            belowM3 = next.VolumeM3;
            belowOverflowM3 = belowOverflowM3 + next.OverflowM3;
        }

        return (
            ownOverflowM3 + LaterSpillM3(ownM3) + (RiskWhenEmpty * belowM3) + (DownstreamTrust * belowOverflowM3),
            ownOverflowM3
        );
    }
}

using TankEdge.Control.Decisions;
using TankEdge.Control.Signals;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Estimation;

/// <summary>Runs the tank model over the horizon on the forecast inflow.</summary>
internal sealed class TankPredictor(ControlSettings settings, InflowEstimator inflow)
{
    private readonly Tank tank = settings.Tank;
    private readonly double[] inflowsM3s = new double[
        (int)Math.Ceiling(settings.Estimation.HorizonS / Prediction.StepS)
    ];

    /// <param name="wishAfterS">What the outlet will be asked for, so many seconds from now.</param>
    /// <param name="trim">The outlet's real capacity over its rated one.</param>
    public Prediction Predict(Situation seen, double trim, Func<double, Wish> wishAfterS)
    {
        inflow.Forecast(inflowsM3s);
        double[] levelsM = new double[inflowsM3s.Length];
        (double volumeM3, double overflowM3) = (inflow.VolumeM3, 0);
        double? overflowAfterS = inflow.OverflowM3s > 0 ? 0 : null;
        bool pumpsRun = seen.Opening > 0;
        for (int step = 0; step < levelsM.Length; step++)
        {
            (Wish wish, double levelM) = (wishAfterS(step * Prediction.StepS), tank.Storage.LevelMAt(volumeM3));
            double opening =
                trim
                * (wish.Kind == SetPointKind.Opening ? wish.Value : tank.Outlet.OpeningFor(wish.Value / trim, levelM));
            if (tank.Controlled && settings.Pumps?.Stages[0] is { } stage)
            {
                pumpsRun =
                    levelM > stage.StopLevelM && (pumpsRun || wish.OverridesStartLevels || levelM >= stage.StartLevelM);
            }
            else
            {
                pumpsRun = true;
            }

            TankStep next = tank.Step(volumeM3, inflowsM3s[step], pumpsRun ? opening : 0, Prediction.StepS);
            if (next.OverflowM3 > 0 && overflowAfterS is null)
            {
                double roomM3 = Math.Max(tank.Storage.CapacityM3 - volumeM3, 0);
                overflowAfterS =
                    (step + (roomM3 / Math.Max(next.VolumeM3 + next.OverflowM3 - volumeM3, roomM3 + 1e-9)))
                    * Prediction.StepS;
            }

            (volumeM3, overflowM3, levelsM[step]) = (
                next.VolumeM3,
                overflowM3 + next.OverflowM3,
                tank.Storage.LevelMAt(next.VolumeM3)
            );
        }

        return new Prediction(levelsM, overflowAfterS, overflowM3);
    }
}

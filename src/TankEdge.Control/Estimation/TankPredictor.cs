using TankEdge.Control.Decisions;
using TankEdge.Control.Outlets;
using TankEdge.Control.Signals;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Estimation;

/// <summary>Runs the tank model over the horizon on the forecast inflow.</summary>
internal sealed class TankPredictor(ControlSettings settings, InflowEstimator inflow, OutletSet outlets)
{
    private readonly Tank tank = settings.Tank;
    private readonly double[] inflowsM3s = new double[
        (int)Math.Ceiling(settings.Estimation.HorizonS / Prediction.StepS)
    ];
    private readonly double[] openings = new double[outlets.All.Length];
    private readonly bool[] pumpsRun = new bool[outlets.All.Length];

    public Prediction Predict(Situation seen)
    {
        inflow.Forecast(inflowsM3s);
        double[] levelsM = new double[inflowsM3s.Length];
        double volumeM3 = inflow.VolumeM3;
        double overflowM3 = 0;
        double? overflowAfterS = inflow.OverflowM3s > 0 ? 0 : null;
        for (int outlet = 0; outlet < pumpsRun.Length; outlet++)
            pumpsRun[outlet] = seen.Outlets[outlet].Opening > 0;

        for (int step = 0; step < levelsM.Length; step++)
        {
            double opening = OpeningAfter(step * Prediction.StepS, tank.Storage.LevelMAt(volumeM3));
            TankStep next = tank.Step(volumeM3, inflowsM3s[step], opening, Prediction.StepS);
            if (next.OverflowM3 > 0 && overflowAfterS is null)
            {
                double roomM3 = Math.Max(tank.Storage.CapacityM3 - volumeM3, 0);
                double gainedM3 = Math.Max(next.VolumeM3 + next.OverflowM3 - volumeM3, roomM3 + 1e-9);
                overflowAfterS = (step + (roomM3 / gainedM3)) * Prediction.StepS;
            }

            volumeM3 = next.VolumeM3;
            overflowM3 += next.OverflowM3;
            levelsM[step] = tank.Storage.LevelMAt(next.VolumeM3);
        }

        return new Prediction(levelsM, overflowAfterS, overflowM3);
    }

    private double OpeningAfter(double seconds, double levelM)
    {
        double takenM3s = 0;
        foreach (OutletControl control in outlets.InTurn)
        {
            SiteOutlet outlet = control.Outlet;
            Outlet law = outlet.Tank.Outlet;
            int index = outlet.Owner?.Index ?? 0;
            SetPoint asked = control.SetPointAfter(seconds, takenM3s);
            bool flows =
                !outlet.Tank.Controlled
                || outlet.Settings.Pumps?.Stages[0] is not { } stage
                || (
                    levelM > stage.StopLevelM
                    && (pumpsRun[index] || asked.OverridesStartLevels || levelM >= stage.StartLevelM)
                );
            double opening =
                asked.Kind == SetPointKind.Opening ? asked.Value : law.OpeningFor(asked.Value / control.Trim, levelM);

            pumpsRun[index] = flows;
            openings[index] = flows ? control.Trim * opening : 0;
            takenM3s += openings.Length > 1 ? openings[index] * law.CapacityM3sAt(levelM) : 0;
        }

        return tank.Outlet.OpeningOf(openings, levelM);
    }
}

using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Estimation;

/// <summary>
/// How full the next tank downstream is: measured where its level is wired, and otherwise reckoned from this site's
/// rain gauge, on the assumption that the other tanks which feed it are about as wet as this one.
/// </summary>
internal sealed class DownstreamEstimator(DownstreamSettings settings, Tank own)
{
    // The others are taken to send their ceilings once this tank is this full.
    private const double BusyFilling = 0.1;

    private readonly RunoffModel runoff = new(settings.Areas);
    private readonly double ownCeilingM3s = own.AutonomousCeilingM3s;
    private readonly double ceilingM3s = settings.Tank.AutonomousCeilingM3s;
    private double volumeM3;

    public RunoffModel Runoff => runoff;

    public double VolumeM3 => volumeM3;

    public Reading LevelM { get; private set; }

    public Reading Filling =>
        LevelM.IsGood ? Reading.Of(Math.Min(volumeM3 / settings.Tank.Storage.CapacityM3, 1)) : LevelM;

    public void Update(Situation seen, double ownVolumeM3)
    {
        runoff.Advance(seen.RainMm.OrNull() ?? 0, seen.StepS);
        volumeM3 = seen.DownstreamLevelM.TryGet(out double levelM)
            ? Math.Max(settings.Tank.Storage.VolumeM3At(levelM), 0)
            : Step(
                volumeM3,
                runoff.FlowM3s,
                Math.Max(seen.OutflowM3s.OrNull() ?? ownCeilingM3s, 0),
                ownVolumeM3,
                seen.StepS
            ).VolumeM3;
        LevelM =
            seen.DownstreamLevelM.IsGood || seen.RainMm.IsGood
                ? Reading.Of(settings.Tank.Storage.LevelMAt(volumeM3))
                : seen.RainMm;
    }

    public TankStep Step(double fromM3, double runoffM3s, double ownOutflowM3s, double ownVolumeM3, double stepS)
    {
        double ownShare = ownCeilingM3s > 0 ? Math.Min(ownOutflowM3s / ownCeilingM3s, 1) : 0;
        double busy = Math.Min(ownVolumeM3 / own.Storage.CapacityM3 / BusyFilling, 1);
        double othersM3s = settings.OtherFeedM3s * Math.Max(busy, ownShare);
        Tank tank = settings.Tank;
        double opening = tank.Controlled
            ? tank.Outlet.OpeningFor(ceilingM3s, tank.Storage.LevelMAt(fromM3))
            : tank.StaticOpening;
        return tank.Step(fromM3, runoffM3s + ownOutflowM3s + othersM3s, opening, stepS);
    }

    public void Keep(StateArchive archive)
    {
        runoff.Keep(archive.Part("runoff"));
        archive.Keep("volumeM3", ref volumeM3);
    }
}

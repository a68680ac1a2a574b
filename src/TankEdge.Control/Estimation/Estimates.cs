using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Control.Strategies;

namespace TankEdge.Control.Estimation;

/// <summary>What a tank works out beyond its readings.</summary>
internal sealed class Estimates(ControlSettings settings)
{
    public InflowEstimator Inflow { get; } = new(settings.Tank, settings.Estimation);

    /// <summary>Null where the site cannot tell, or the strategy has no use for it.</summary>
    public DownstreamEstimator? Downstream { get; } =
        settings
            is {
                SeesDownstream: true,
                Tank.Controlled: true,
                Strategy: not (LocalStrategy.Static or LocalStrategy.ConstantFlow),
                Estimation.Downstream: { } below
            }
            ? new DownstreamEstimator(below, settings.Tank)
            : null;

    public void Update(Situation seen)
    {
        Inflow.Update(seen);
        Downstream?.Update(seen, Inflow.VolumeM3);
    }

    public void Keep(StateArchive archive)
    {
        Inflow.Keep(archive.Part("inflow"));
        Downstream?.Keep(archive.Part("downstream"));
    }
}

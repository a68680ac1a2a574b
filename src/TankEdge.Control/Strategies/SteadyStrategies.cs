using TankEdge.Control.Decisions;
using TankEdge.Control.Signals;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Strategies;

/// <summary>Holds each outlet at its fixed opening.</summary>
internal sealed class StaticStrategy(Tank tank) : IStrategy
{
    public static SetPoint Holding(double opening) =>
        SetPoint.Opening(opening, new Reason(ReasonCode.StaticOpening, opening));

    public bool TryDecide(Situation seen, double levelM, out SetPoint setPoint)
    {
        setPoint = Holding(tank.StaticOpening);
        return true;
    }

    public SetPoint ForOutlet(int outlet, in SetPoint forTank) => Holding(tank.Outlet.Parts[outlet].StaticOpening);
}

/// <summary>Holds the autonomous ceiling.</summary>
internal sealed class ConstantFlowStrategy(double ceilingM3s) : IStrategy
{
    public bool TryDecide(Situation seen, double levelM, out SetPoint setPoint)
    {
        setPoint = SetPoint.Outflow(ceilingM3s, new Reason(ReasonCode.ConstantFlow, ceilingM3s));
        return true;
    }
}

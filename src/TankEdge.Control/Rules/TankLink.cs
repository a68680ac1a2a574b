using TankEdge.Core.Field;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Rules;

/// <summary>A valve or pump of a tank.</summary>
internal sealed class TankLink : RuleLink
{
    public TankLink(RuleTank tank, string name, int outlet)
    {
        Tank = tank;
        Name = name;
        Outlet = outlet;
        Tank own = outlet < 0 ? tank.Tank : tank.Tank.Through(tank.Tank.Outlet.Parts[outlet]);
        Target = own.Outlet.Kind == OutletKind.Pumps ? 0 : own.StaticOpening;
    }

    public RuleTank Tank { get; }

    public string Name { get; }

    /// <summary>Its index among the tank's several outlets, or -1.</summary>
    public int Outlet { get; }

    public Reading FlowM3s => Outlet < 0 ? Tank.OutflowM3s : Tank.OutletFlowsM3s[Outlet];
}

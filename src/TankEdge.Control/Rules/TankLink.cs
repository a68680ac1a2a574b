using TankEdge.Core.Field;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Rules;

/// <summary>A valve or pump of a tank.</summary>
internal sealed class TankLink : RuleLink
{
    // 0 for none.
    private readonly double startLevelM;
    private readonly double stopLevelM;

    public TankLink(RuleTank tank, string name, int outlet, SwmmModel model)
    {
        Tank = tank;
        Name = name;
        Outlet = outlet;
        Tank own = outlet < 0 ? tank.Tank : tank.Tank.Through(tank.Tank.Outlet.Parts[outlet]);
        IsPump = own.Outlet.Kind == OutletKind.Pumps;
        Target = IsPump ? 0 : own.StaticOpening;
        if (!model.AsInSwmm)
            return;
        ListedLink? listed = model.Links.GetValueOrDefault(name.ToUpperInvariant());
        IsPump = listed is null ? IsPump : listed.Section == "[PUMPS]";
        Target = listed is { StartsOn: false } ? 0 : 1;
        SwitchedAtS = double.NaN;
        startLevelM = (listed?.StartDepth ?? 0) * model.LengthUnitM;
        stopLevelM = (listed?.StopDepth ?? 0) * model.LengthUnitM;
    }

    public RuleTank Tank { get; }

    public string Name { get; }

    /// <summary>Its index among the tank's several outlets, or -1.</summary>
    public int Outlet { get; }

    public bool IsPump { get; }

    public Reading FlowM3s => Outlet < 0 ? Tank.OutflowM3s : Tank.OutletFlowsM3s[Outlet];

    /// <summary>
    /// As in SWMM, a pump's start and stop depths switch it first, and a rule may then overrule them.
    /// </summary>
    public void FollowDepths()
    {
        if (!Tank.LevelM.TryGet(out double levelM))
            return;
        if (Setting > 0 && stopLevelM > 0 && levelM < stopLevelM)
            Target = 0;
        else if (Setting == 0 && startLevelM > 0 && levelM > startLevelM)
            Target = 1;
    }
}

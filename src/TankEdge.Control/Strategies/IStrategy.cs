using TankEdge.Control.Decisions;
using TankEdge.Control.Signals;
using TankEdge.Control.State;

namespace TankEdge.Control.Strategies;

/// <summary>How a tank decides when it holds no plan.</summary>
public enum LocalStrategy
{
    /// <summary>Holds the autonomous ceiling. The others fall back on this when they lack a reading.</summary>
    ConstantFlow,

    /// <summary>Holds the fixed opening: the tank as it is without control.</summary>
    Static,
    Rules,
    Fuzzy,
    LocalPredictive,
}

internal interface IStrategy
{
    /// <summary>Called in every cycle, whoever is in control, so that timers and histories stay true.</summary>
    void Observe(Situation seen) { }

    /// <summary>Called only while the level is known. False means that it lacks another reading.</summary>
    bool TryDecide(Situation seen, double levelM, out SetPoint setPoint);

    /// <summary>
    /// After <see cref="TryDecide"/>, at a tank with several outlets: what one of them is to do. By default each takes
    /// the tank's opening, or they share its outflow.
    /// </summary>
    SetPoint ForOutlet(int outlet, in SetPoint forTank) => forTank;

    void Keep(StateArchive archive) { }
}

using TankEdge.Control.Decisions;
using TankEdge.Control.Signals;
using TankEdge.Control.State;

namespace TankEdge.Control.Strategies;

/// <summary>How a tank decides when it holds no plan.</summary>
public enum LocalStrategy
{
    /// <summary>Holds the autonomous ceiling.</summary>
    ConstantFlow,

    /// <summary>Holds the fixed opening: the tank as it is without control.</summary>
    Static,
}

internal interface IStrategy
{
    /// <summary>Called only while the level is known.</summary>
    Wish Decide(Situation seen, double levelM);

    void Keep(StateArchive archive)
    {
    }
}

/// <summary>A strategy that always wants the same.</summary>
internal sealed class SteadyStrategy(Wish wish) : IStrategy
{
    public Wish Decide(Situation seen, double levelM) => wish;
}

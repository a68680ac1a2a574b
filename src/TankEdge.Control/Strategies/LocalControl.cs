using TankEdge.Control.Decisions;
using TankEdge.Control.Estimation;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Problems;

namespace TankEdge.Control.Strategies;

/// <summary>Runs the site's strategy at most once in a cycle, and keeps its failures from spreading.</summary>
internal sealed class LocalControl(ControlSettings settings, IStrategy strategy)
{
    private readonly double ceilingM3s = settings.Tank.AutonomousCeilingM3s;
    private readonly bool hasSeveralOutlets = settings.Tank.Outlet.Parts.Count > 0;
    private bool? hasDecided;
    private SetPoint forTank;

    /// <summary>Why the strategy failed in this cycle, or null.</summary>
    public string? Failure { get; private set; }

    /// <summary>Faults in tying rules or fuzzy variables to the site go among the problems.</summary>
    public static IStrategy Build(ControlSettings settings, Estimates estimates, ProblemList problems) =>
        settings switch
        {
            { Strategy: LocalStrategy.Static } or { Tank.Controlled: false } => new StaticStrategy(settings.Tank),
            { Strategy: LocalStrategy.Rules, Rules: { } rules } => new RuleStrategy(
                settings,
                rules,
                estimates,
                problems
            ),
            { Strategy: LocalStrategy.Fuzzy, Fuzzy: { } system } => new FuzzyStrategy(
                settings,
                system,
                estimates,
                problems
            ),
            { Strategy: LocalStrategy.LocalPredictive } => new LocalPredictiveStrategy(settings, estimates),
            { Strategy: LocalStrategy.ConstantFlow or LocalStrategy.Rules or LocalStrategy.Fuzzy } =>
                new ConstantFlowStrategy(settings.Tank.AutonomousCeilingM3s),
            _ => throw new ArgumentOutOfRangeException(
                nameof(settings),
                $"Nothing builds the strategy {settings.Strategy}."
            ),
        };

    public void Observe(Situation seen)
    {
        Failure = null;
        hasDecided = null;
        try
        {
            strategy.Observe(seen);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Failure = error.Message;
        }
    }

    /// <summary>False if the strategy failed.</summary>
    /// <param name="outlet">The index of the outlet that asks.</param>
    public bool TryDecide(Situation seen, double levelM, int outlet, ref SetPoint setPoint)
    {
        try
        {
            bool hasReadings = hasSeveralOutlets
                ? TryDecideFor(outlet, seen, levelM, out setPoint)
                : strategy.TryDecide(seen, levelM, out setPoint);
            if (!hasReadings)
                setPoint = SetPoint.Outflow(ceilingM3s, new Reason(ReasonCode.Fallback, ceilingM3s));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Failure = error.Message;
        }

        if (!setPoint.IsValid)
            Failure ??= "it asked for an impossible value";
        return Failure is null;
    }

    public void Keep(StateArchive archive) => strategy.Keep(archive);

    private bool TryDecideFor(int outlet, Situation seen, double levelM, out SetPoint setPoint)
    {
        hasDecided ??= Failure is null && strategy.TryDecide(seen, levelM, out forTank);
        setPoint = strategy.ForOutlet(outlet, forTank);
        return hasDecided.Value;
    }
}

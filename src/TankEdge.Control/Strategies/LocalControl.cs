using TankEdge.Control.Actuators;
using TankEdge.Control.Decisions;
using TankEdge.Control.Estimation;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;

namespace TankEdge.Control.Strategies;

/// <summary>Runs the site's strategy under the autonomous ceiling, and keeps its failures from spreading.</summary>
internal sealed class LocalControl(ControlSettings settings, IStrategy strategy, FlowLoop loop)
{
    private readonly double ceilingM3s = settings.Tank.AutonomousCeilingM3s;

    /// <summary>Why the strategy failed in this cycle, or null.</summary>
    public string? Failure { get; private set; }

    /// <summary>Faults in tying rules or fuzzy variables to the site go among the problems.</summary>
    public static IStrategy Build(ControlSettings settings, Estimates estimates, ProblemList problems) =>
        settings switch
        {
            { Strategy: LocalStrategy.Static } or { Tank.Controlled: false } => new SteadyStrategy(
                Wish.Opening(
                    settings.Tank.StaticOpening,
                    new Reason(ReasonCode.StaticOpening, settings.Tank.StaticOpening)
                )
            ),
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
            _ => new SteadyStrategy(
                Wish.Outflow(
                    settings.Tank.AutonomousCeilingM3s,
                    new Reason(ReasonCode.ConstantFlow, settings.Tank.AutonomousCeilingM3s)
                )
            ),
        };

    public void Observe(Situation seen)
    {
        Failure = null;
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
    public bool TryDecide(Situation seen, double levelM, ref Wish wish)
    {
        try
        {
            if (!strategy.TryDecide(seen, levelM, out wish))
                wish = Wish.Outflow(ceilingM3s, new Reason(ReasonCode.Fallback, ceilingM3s));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Failure = error.Message;
        }

        if (!wish.IsValid)
        {
            Failure ??= "it asked for an impossible value";
        }
        else if (IsAboveCeiling(wish, seen))
        {
            wish = wish with
            {
                Kind = SetPointKind.Outflow,
                Value = ceilingM3s,
                Reason = wish.Reason with { CeilingM3s = ceilingM3s },
            };
        }

        return Failure is null;
    }

    public void Keep(StateArchive archive) => strategy.Keep(archive);

    // The fixed opening is the tank as it is today, and so the measure of the ceiling rather than subject to it.
    private bool IsAboveCeiling(in Wish wish, Situation seen) =>
        wish.Reason.Code != ReasonCode.StaticOpening
        && wish.Value > (wish.Kind == SetPointKind.Outflow ? ceilingM3s : loop.OpeningFor(ceilingM3s, seen));
}

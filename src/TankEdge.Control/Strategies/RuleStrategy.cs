using TankEdge.Control.Decisions;
using TankEdge.Control.Estimation;
using TankEdge.Control.Rules;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Strategies;

/// <summary>
/// One tank under SWMM rules. Beside their ids, the tank, its outlet and its gauge answer to THIS, and the next tank
/// to DOWNSTREAM.
/// </summary>
internal sealed class RuleStrategy : IStrategy
{
    private const string This = "THIS";
    private const string Downstream = "DOWNSTREAM";

    // A setting that no rule can confirm for this long may be quite wrong by then.
    private const double BlindMaxS = 900;

    private readonly Estimates estimates;
    private readonly RuleTank own;
    private readonly RuleTank? below;
    private readonly RuleEngine engine;
    private double blindS;

    public RuleStrategy(ControlSettings settings, RuleSet rules, Estimates estimates, ProblemList problems)
    {
        this.estimates = estimates;
        own = new RuleTank(settings.Tank)
        {
            Names = [settings.TankId, This],
            GaugeNames = settings.Has(Input.RainTotal) ? [settings.GaugeId ?? This, This] : [],
            Points = [.. settings.OwnPoints.Select(point => point.Point)],
        };
        below =
            settings.Estimation.Downstream is { } next
                ? new RuleTank(next.Tank) { Names = [next.Id, Downstream], IsDriven = false }
            : settings.Has(Input.DownstreamLevel)
                ? new RuleTank(settings.Tank) { Names = [Downstream], IsDriven = false }
            : null;
        engine = new RuleEngine(rules, below is null ? [own] : [own, below], skipsOthers: true, problems);
        if (settings.Tank.Controlled && !engine.Drives(own))
        {
            problems.Error(
                rules.Rules[0].Place,
                $"No rule acts on the outlet of {settings.TankId}.",
                settings.Tank.Outlet.Parts.Count > 0
                    ? $"Name one of its outlets: {string.Join(", ", settings.Tank.OutletIds)}."
                    : $"Call it {This} in the rules, or give its name under outlet.id."
            );
        }
        else if (settings.Tank.Controlled)
        {
            IEnumerable<TankOutlet> unset = settings.Tank.Outlet.Parts.Where(
                (part, index) => part.Controlled && engine.OutcomeFor(own, index) is null
            );
            foreach (TankOutlet outlet in unset)
            {
                problems.Warn(
                    rules.Rules[0].Place,
                    $"No rule sets the outlet {Problem.Quote(outlet.Id)}, so it keeps its fixed opening.",
                    "If a rule is meant to, check how it spells the id."
                );
            }
        }
    }

    public void Observe(Situation seen)
    {
        own.LevelM = seen.LevelM;
        own.InflowM3s = estimates.Inflow.InflowM3s;
        own.OutflowM3s = seen.OutflowM3s;
        own.RainTotalMm = seen.RainTotalMm;
        own.PointReadings = seen.OwnPoints;
        for (int outlet = 0; outlet < own.OutletFlowsM3s.Count; outlet++)
            own.OutletFlowsM3s[outlet] = seen.Outlets[outlet].OutflowM3s;
        below?.LevelM = estimates.Downstream?.LevelM ?? seen.DownstreamLevelM;
        engine.Advance(seen.Utc, seen.StepS);
    }

    public bool TryDecide(Situation seen, double levelM, out SetPoint setPoint)
    {
        engine.Evaluate();
        RuleOutcome outcome = engine.OutcomeFor(own);
        blindS = outcome.IsBlind ? blindS + seen.StepS : 0;
        setPoint = SetPointOf(outcome, overridesStartLevels: true);
        return blindS <= BlindMaxS;
    }

    // Only a rule that names the pumps decides when they start. An outlet that no rule sets stays as it is in SWMM.
    public SetPoint ForOutlet(int outlet, in SetPoint forTank) =>
        engine.OutcomeFor(own, outlet) is { } outcome
            ? SetPointOf(outcome, engine.Names(own, outlet))
            : StaticStrategy.Holding(own.Tank.Outlet.Parts[outlet].StaticOpening);

    public void Keep(StateArchive archive)
    {
        engine.Keep(archive.Part("rules"));
        archive.Keep("blindS", ref blindS);
    }

    private static SetPoint SetPointOf(RuleOutcome outcome, bool overridesStartLevels)
    {
        ReasonCode code = outcome.Rule is null ? ReasonCode.NoRuleActs : ReasonCode.Rule;
        return SetPoint.Opening(outcome.Opening, new Reason(code, outcome.Opening, outcome.Rule ?? "")) with
        {
            OverridesStartLevels = overridesStartLevels,
        };
    }
}

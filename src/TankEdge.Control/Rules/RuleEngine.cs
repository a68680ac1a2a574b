using TankEdge.Control.State;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Rules;

/// <summary>
/// Runs rules as SWMM does, with one difference: a rule whose outcome hangs on an unknown reading fires neither THEN
/// nor ELSE. It serves one tank or a whole network, allocates nothing once built, and is not thread-safe.
/// </summary>
public sealed class RuleEngine
{
    // Levels that are equal in the model, as those of two full tanks are, must not differ by rounding.
    private const double Rounding = 1e-9;

    private readonly RuleBinder binder;
    private readonly double ruleStepS;
    private readonly List<BoundRule> rules = [];
    private readonly RuleLink[] links;
    private readonly KeyValuePair<RuleTank, RainHistory>[] gauges;
    private double evaluatedAtS = double.NaN;
    private double latestValue;
    private double latestSetPoint;

    /// <summary>Names that cannot be tied to a tank become errors among the problems.</summary>
    /// <param name="skipsOthers">
    /// Passes over actions on outlets that are not here, as one tank does with a network's rules.
    /// </param>
    public RuleEngine(RuleSet set, IReadOnlyList<RuleTank> tanks, bool skipsOthers, ProblemList problems)
    {
        binder = new RuleBinder(set.Model, tanks, problems);
        ruleStepS = set.Model.StepS;
        foreach (Rule rule in set.Rules)
        {
            BoundAction[] then = Bind(rule, rule.Then, skipsOthers, problems);
            BoundAction[] otherwise = Bind(rule, rule.Else, skipsOthers, problems);
            if (then.Length + otherwise.Length > 0)
            {
                rules.Add(
                    new BoundRule(rule, [.. rule.Groups.Select(group => group.Select(Bind).ToArray())], then, otherwise)
                );
            }
        }

        links = [.. binder.Links.Values];
        gauges = [.. binder.Gauges];
    }

    public bool Drives(RuleTank tank) =>
        rules.Exists(rule => rule.Then.Concat(rule.Else).Any(action => action.Link.Tank == tank));

    /// <summary>Lets time pass for the timers and the rain history. Call it at every step, evaluated or not.</summary>
    public void Advance(DateTime utc, double stepS)
    {
        binder.Utc = utc;
        binder.ElapsedS = binder.ElapsedS + stepS;
        foreach ((RuleTank tank, RainHistory history) in gauges)
            history.Advance(tank.RainTotalMm, stepS);
    }

    /// <summary>Evaluates every rule, unless the model's RULE_STEP has not passed yet.</summary>
    public void Evaluate()
    {
        double stepS = double.IsNaN(evaluatedAtS) ? ruleStepS : binder.ElapsedS - evaluatedAtS;
        if (stepS < ruleStepS - 1e-3)
            return;
        evaluatedAtS = binder.ElapsedS;
        foreach (RuleLink link in links)
        {
            link.Winner = null;
            link.IsBlind = false;
        }
        foreach (BoundRule rule in rules)
            Apply(rule, stepS);
        foreach (RuleLink link in links)
        {
            if (link.Winner is null)
                continue;
            link.SwitchedAtS = link.Offer > 0 == link.Target > 0 ? link.SwitchedAtS : binder.ElapsedS;
            link.Target = link.Offer;
        }
    }

    /// <summary>For a station, the opening is the mean setting of its pumps.</summary>
    public RuleOutcome OutcomeFor(RuleTank tank)
    {
        double sum = 0;
        int count = 0;
        string? rule = null;
        bool isBlind = false;
        foreach (RuleLink link in links)
        {
            if (link.Tank == tank)
            {
                sum = sum + link.Target;
                count = count + 1;
                rule = rule ?? link.Winner?.Name;
                isBlind = isBlind || (link.IsBlind && link.Winner is null);
            }
        }

        bool isWhole = count == 1 && tank.Tank.OutletIds.Count > 1 && binder.Links.ContainsKey(tank.Names[0]);
        return new RuleOutcome(
            sum / (isWhole ? 1 : Math.Max(Math.Max(count, tank.Tank.OutletIds.Count), 1)),
            rule,
            isBlind
        );
    }

    /// <summary>
    /// For one of a tank's several outlets: what the rules that name it want, or else those that name the tank. Null if
    /// no rule sets either.
    /// </summary>
    public RuleOutcome? OutcomeFor(RuleTank tank, int outlet) =>
        (SetLinkOf(tank, outlet) ?? SetLinkOf(tank, -1)) is { } link
            ? new RuleOutcome(link.Target, link.Winner?.Name, link.IsBlind && link.Winner is null)
            : null;

    /// <summary>True if a rule sets one of a tank's several outlets by that outlet's own id.</summary>
    internal bool Names(RuleTank tank, int outlet) => SetLinkOf(tank, outlet) is not null;

    internal void Keep(StateArchive archive)
    {
        archive.Keep("elapsedS", ref binder.ElapsedS);
        archive.Keep("evaluatedAtS", ref evaluatedAtS);
        foreach (RuleLink link in links)
        {
            string winner = link.Winner?.Name ?? "";
            bool isBlind = link.IsBlind;
            StateArchive part = archive.Part(link.Name);
            part.Keep("target", ref link.Target);
            part.Keep("switchedAtS", ref link.SwitchedAtS);
            part.Keep("winner", ref winner);
            part.Keep("isBlind", ref isBlind);
            link.Winner = rules.Find(rule => rule.Source.Name == winner)?.Source;
            link.IsBlind = isBlind;
        }

        foreach ((RuleTank tank, RainHistory history) in gauges)
            history.Keep(archive.Part($"rain.{tank.Names[0]}"));
        foreach ((int number, BoundAction action) in rules.SelectMany(rule => rule.Then.Concat(rule.Else)).Index())
            action.Keep(archive.Part($"action{number}"));
    }

    private RuleLink? SetLinkOf(RuleTank tank, int outlet)
    {
        foreach (RuleLink link in links)
        {
            if (link.Tank == tank && link.Outlet == outlet && link.IsSet)
                return link;
        }

        return null;
    }

    private BoundAction[] Bind(Rule rule, List<RuleAction> actions, bool skipsOthers, ProblemList problems)
    {
        List<BoundAction> bound = [];
        foreach (RuleAction action in actions)
        {
            if (binder.FindLink(action.Link) is not { Tank.IsDriven: true } link)
            {
                if (!skipsOthers)
                    binder.RefuseLink(action.Link, action.Place);
                else
                    binder.WarnIfMeantForThisSite(rule, action);
                continue;
            }

            Tank tank = link.Tank.Tank;
            if (link.Outlet >= 0 ? !tank.Outlet.Parts[link.Outlet].Controlled : !tank.Controlled && !skipsOthers)
            {
                problems.Warn(
                    action.Place,
                    $"The outlet {action.Link} is fixed, so this action has no effect.",
                    $"Remove it, or mark the {(link.Outlet >= 0 ? "outlet" : "tank")} as controlled."
                );
            }

            link.IsSet = true;
            bound.Add(new BoundAction(link, action.Setting));
        }

        return [.. bound];
    }

    private BoundPremise Bind(Premise premise) =>
        new(
            binder.Bind(premise.Left, premise.Place),
            premise.Relation,
            binder.Bind(premise.Right, premise.Place),
            premise
                is {
                    Left: Measure { IsDuration: true },
                    Relation: Relation.Equal or (Relation.Less | Relation.Greater)
                }
        );

    private void Apply(BoundRule rule, double stepS)
    {
        Truth truth = Holds(rule.Groups, stepS);
        if (truth == Truth.Unknown)
        {
            foreach (BoundAction action in rule.Then)
                action.Link.IsBlind = true;
            foreach (BoundAction action in rule.Else)
                action.Link.IsBlind = true;
            return;
        }

        foreach (BoundAction action in truth == Truth.True ? rule.Then : rule.Else)
        {
            RuleLink link = action.Link;
            double offer = action.Offer(latestValue, latestSetPoint, stepS, binder);
            if (double.IsNaN(offer))
            {
                link.IsBlind = true;
            }
            else if (link.Winner is null || link.Winner == rule.Source || rule.Source.Priority > link.Winner.Priority)
            {
                link.Winner = rule.Source;
                link.Offer = Math.Clamp(offer, 0, 1);
            }
        }
    }

    // Left to right with short circuits, because a curve or a PID takes its input from the last premise evaluated.
    private Truth Holds(BoundPremise[][] groups, double stepS)
    {
        int all = (int)Truth.True;
        for (int group = 0; group < groups.Length && all != (int)Truth.False; group++)
        {
            int any = (int)Truth.False;
            for (int premise = 0; premise < groups[group].Length && any != (int)Truth.True; premise++)
                any = Math.Max(any, (int)Holds(groups[group][premise], stepS));
            all = Math.Min(all, any);
        }

        return (Truth)all;
    }

    private Truth Holds(BoundPremise premise, double stepS)
    {
        latestValue = premise.Left();
        latestSetPoint = premise.Right();
        if (latestValue == RuleBinder.NotApplicable || latestSetPoint == RuleBinder.NotApplicable)
            return Truth.False;
        double difference = latestValue - latestSetPoint;
        double slack = premise.AllowsHalfAStep ? Math.Max(stepS / 3600 / 2, Rounding) : Rounding;
        Relation found =
            difference >= slack ? Relation.Greater
            : difference < -slack ? Relation.Less
            : Relation.Equal;
        return double.IsNaN(difference) ? Truth.Unknown
            : (premise.Relation & found) != 0 ? Truth.True
            : Truth.False;
    }

    // In this order, OR is the greater of two and AND the lesser.
    private enum Truth
    {
        False,
        Unknown,
        True,
    }

    private sealed record BoundPremise(Func<double> Left, Relation Relation, Func<double> Right, bool AllowsHalfAStep);

    private sealed record BoundRule(Rule Source, BoundPremise[][] Groups, BoundAction[] Then, BoundAction[] Else);
}

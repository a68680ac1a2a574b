using TankEdge.Control.State;
using TankEdge.Core.Problems;

namespace TankEdge.Control.Rules;

/// <summary>
/// Runs rules on tanks, in the meaning that their file states. Unlike in SWMM, a rule whose outcome hangs on an unknown
/// reading fires neither THEN nor ELSE. It serves one tank or a whole network, allocates nothing once built, and is not
/// thread-safe.
/// </summary>
public sealed class RuleEngine
{
    private readonly RuleClock clock;
    private readonly RuleBinder binder;
    private readonly RuleEvaluator evaluator;
    private readonly TankLink[] links;
    private readonly KeyValuePair<RuleTank, RainHistory>[] gauges;

    /// <summary>Names that cannot be tied to a tank become errors among the problems.</summary>
    /// <param name="skipsOthers">
    /// Passes over actions on outlets that are not here, as one tank does with a network's rules.
    /// </param>
    public RuleEngine(RuleSet set, IReadOnlyList<RuleTank> tanks, bool skipsOthers, ProblemList problems)
    {
        clock = set.Model.Timing is { } timing
            ? new SwmmClock(timing, isAlwaysSet: false)
            : new CycleClock(set.Model.StepS);
        binder = new RuleBinder(set.Model, tanks, skipsOthers, clock, problems);
        evaluator = new RuleEvaluator(set.Rules, binder, clock);
        binder.Finish();
        links = [.. binder.Links.Values];
        gauges = [.. binder.Gauges];
    }

    public bool Drives(RuleTank tank) => Array.Exists(links, link => link.Tank == tank && link.IsSet);

    /// <summary>Lets time pass for the timers and the rain history. Call it at every step, evaluated or not.</summary>
    public void Advance(DateTime utc, double stepS)
    {
        clock.Utc = utc;
        clock.ElapsedS = clock.ElapsedS + stepS;
        foreach ((RuleTank tank, RainHistory history) in gauges)
        {
            history.Advance(tank.RainTotalMm, stepS);
            if (clock is SwmmClock swmm)
                history.Reach((long)Math.Floor(swmm.SinceStartS / 3600));
        }
    }

    /// <summary>Evaluates every rule, unless the model's RULE_STEP has not passed yet.</summary>
    public void Evaluate()
    {
        foreach (TankLink link in links)
        {
            link.Setting = link.Target;
            link.FollowDepths();
        }

        bool isDue = clock.TryStart(aheadS: 0);
        if (isDue)
            evaluator.Evaluate();
        foreach (TankLink link in links)
        {
            link.Target = isDue && link.Winner is not null ? link.Offer : link.Target;
            if (link.Target > 0 != link.Setting > 0)
                link.SwitchedAtS = clock.NowS;
        }
    }

    /// <summary>For a station, the opening is the mean setting of its pumps.</summary>
    public RuleOutcome OutcomeFor(RuleTank tank)
    {
        double sum = 0;
        int count = 0;
        string? rule = null;
        bool isBlind = false;
        foreach (TankLink link in links)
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
        clock.Keep(archive);
        foreach (TankLink link in links)
        {
            string winner = link.Winner?.Name ?? "";
            bool isBlind = link.IsBlind;
            StateArchive part = archive.Part(link.Name);
            part.Keep("target", ref link.Target);
            part.Keep("switchedAtS", ref link.SwitchedAtS);
            part.Keep("winner", ref winner);
            part.Keep("isBlind", ref isBlind);
            link.Winner = evaluator.Find(winner);
            link.IsBlind = isBlind;
        }

        foreach ((RuleTank tank, RainHistory history) in gauges)
            history.Keep(archive.Part($"rain.{tank.Names[0]}"));
        evaluator.Keep(archive);
    }

    private TankLink? SetLinkOf(RuleTank tank, int outlet)
    {
        foreach (TankLink link in links)
        {
            if (link.Tank == tank && link.Outlet == outlet && link.IsSet)
                return link;
        }

        return null;
    }
}

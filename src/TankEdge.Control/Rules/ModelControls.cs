using TankEdge.Core.Problems;

namespace TankEdge.Control.Rules;

/// <summary>
/// The [CONTROLS] of a whole model, run as SWMM 5.2.4 runs them, at steps that may be longer than SWMM's. It allocates
/// nothing once built, and is not thread-safe.
/// </summary>
public sealed class ModelControls
{
    // To stop at every tick of a shorter RULE_STEP would cost much and change little.
    private const double AwaitedRuleStepMinS = 60;

    private readonly RuleTiming timing;
    private readonly SwmmClock clock;
    private readonly RuleEvaluator evaluator;
    private readonly Link[] links;
    private readonly Deadline[] deadlines;

    // True if the latest evaluation set off something that lasts a single step of SWMM's.
    private bool isBusy;

    /// <exception cref="InputException">With all the faults of the lines, or with the first unknown name.</exception>
    public ModelControls(IEnumerable<(string Text, Place Place)> lines, IRuledModel model, RuleTiming timing)
    {
        this.timing = timing;
        clock = new SwmmClock(timing, isAlwaysSet: true);
        Scope scope = new(model, clock);
        ProblemList problems = new();
        List<Rule> rules = new RuleParser(asInSwmm: true, scope.ReadTable, problems) { IsLimited = false }.Parse(
            lines.Select(line => new SwmmLine(line.Text, line.Place, asInSwmm: true))
        );
        problems.ThrowIfErrors();
        evaluator = new RuleEvaluator(rules, scope, clock);
        deadlines =
        [
            .. rules
                .SelectMany(rule => rule.Groups.SelectMany(group => group))
                .Where(premise =>
                    premise is { Left: Measure time, Right: Literal } && Measure.IsDuration(time.Quantity)
                )
                .DistinctBy(premise => (premise.Left, premise.Relation, premise.Right))
                .Select(premise => new Deadline(
                    ((Measure)premise.Left).Quantity,
                    evaluator.Bind(premise.Left, premise.Place),
                    ((Literal)premise.Right).Value,
                    premise.Relation == Relation.Equal
                )),
        ];
        links = [.. scope.Links.Values];
    }

    /// <summary>The indices of the links that some action sets.</summary>
    public IEnumerable<int> Driven => links.Where(link => link.IsSet).Select(link => link.Source.Index);

    /// <summary>Evaluates the rules, if they are due, before a step.</summary>
    /// <param name="settings">By link, as they are.</param>
    /// <param name="targets">By link, what the settings move toward. The rules change those that they set.</param>
    public void Apply(DateTime utc, double stepS, ReadOnlySpan<double> settings, Span<double> targets)
    {
        Look(utc, settings);
        foreach (Link link in links)
            link.Target = targets[link.Source.Index];
        isBusy = false;
        if (clock.TryStart(stepS / 2))
            Evaluate(targets);

        // The timer of a gate that takes time to shut starts anew at each step until it is shut.
        foreach (Link link in links)
        {
            double target = targets[link.Source.Index];
            if (target != link.Setting && target * link.Setting == 0)
            {
                link.SwitchedAtS = clock.NowS;
                link.IsSwitching = true;
            }
        }
    }

    /// <summary>
    /// The longest step from now that passes no time at which a rule may act: a time that a premise names, a tick of
    /// RULE_STEP, or the next step of a PID that is moving. Longer steps work too, but act less punctually.
    /// </summary>
    public double StepMaxS(DateTime utc, ReadOnlySpan<double> settings)
    {
        Look(utc, settings);
        if (timing.RuleStepS >= AwaitedRuleStepMinS)
            return clock.UntilTickS;
        double swmmStepS = Math.Max(timing.RuleStepS, timing.RoutingStepS);
        double stepS = isBusy ? swmmStepS : double.PositiveInfinity;
        foreach (Deadline deadline in deadlines)
        {
            double time = deadline.Read();
            if (deadline.IsMoment && Math.Abs(time - deadline.Limit) * SwmmClock.DayS < swmmStepS / 2)
                stepS = Math.Min(stepS, swmmStepS);
            else if (time != RuleEvaluator.Missing)
                stepS = Math.Min(stepS, SwmmClock.UntilS(deadline.Quantity, time, deadline.Limit));
        }

        return stepS;
    }

    private void Look(DateTime utc, ReadOnlySpan<double> settings)
    {
        clock.Utc = utc;
        clock.ElapsedS = clock.SinceStartS;
        clock.LeaveTick();
        foreach (Link link in links)
        {
            // A steered link may have switched without the rules' knowledge.
            double setting = settings[link.Source.Index];
            if (!link.IsSwitching && setting > 0 != link.Setting > 0 && !double.IsNaN(link.Setting))
                link.SwitchedAtS = clock.NowS;
            link.Setting = setting;
            link.IsSwitching = false;
        }
    }

    private void Evaluate(Span<double> targets)
    {
        evaluator.Evaluate();
        foreach (Link link in links)
        {
            if (link.Winner is null || link.Source.IsSteered)
                continue;
            isBusy |= link.IsOfferOfPid && (link.Offer != link.Target || clock.Steps == 0);
            targets[link.Source.Index] = link.Offer;
        }
    }

    private sealed record Deadline(Quantity Quantity, Func<double> Read, double Limit, bool IsMoment);

    private sealed class Link(RuledLink source) : RuleLink
    {
        public RuledLink Source => source;

        public bool IsSwitching { get; set; }
    }

    private sealed class Scope(IRuledModel model, RuleClock clock) : IRuleScope
    {
        public OrderedDictionary<int, Link> Links { get; } = [];

        public Setting ReadTable(SwmmLine line, bool isSeries)
        {
            Place place = line.Place;
            string name = line.TakeId("a name");
            if (!isSeries)
                return new ModelSetting(model.Curve(name, place));
            Func<double> series = model.Series(name, place);
            return new ModelSetting(_ => series());
        }

        public RuleLink LinkFor(Rule rule, RuleAction action) => Find(action.Link, action.Place);

        public Func<double> Bind(Measure measure, Place place)
        {
            if (measure.Quantity is not (Quantity.TimeOpen or Quantity.TimeClosed))
            {
                return model.Reader(measure.Subject, measure.Id, measure.Quantity, measure.Hours, place)
                    ?? (() => RuleEvaluator.Missing);
            }

            Link link = Find(measure.Id, place);
            return () => clock.Timer(measure.Quantity, link);
        }

        private Link Find(string name, Place place)
        {
            RuledLink source = model.Link(name, place);
            Links.TryAdd(source.Index, new Link(source) { SettingMax = source.SettingMax, SwitchedAtS = double.NaN });
            return Links[source.Index];
        }
    }
}

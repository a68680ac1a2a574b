using TankEdge.Control.State;
using TankEdge.Core.Problems;

namespace TankEdge.Control.Rules;

/// <summary>What the names in rules stand for: tanks, or the elements of a model.</summary>
internal interface IRuleScope
{
    /// <summary>
    /// A function that reads the measure in the model's units. It gives NaN for an unknown value, and
    /// <see cref="RuleEvaluator.Missing"/> for one that does not exist, such as the time open of a link that is shut.
    /// </summary>
    Func<double> Bind(Measure measure, Place place);

    /// <summary>Null to pass over the action.</summary>
    RuleLink? LinkFor(Rule rule, RuleAction action);
}

/// <summary>
/// Decides which rule wins each link, and what it asks for. A rule whose outcome hangs on an unknown reading fires
/// neither THEN nor ELSE. The clock decides between SWMM's meaning and TankEdge's own.
/// </summary>
internal sealed class RuleEvaluator
{
    public const double Missing = double.NegativeInfinity;

    // Levels that are equal in the model, as those of two full tanks are, must not differ by rounding.
    public const double Rounding = 1e-9;

    // The number that SWMM computes with in place of a missing value.
    private const double SwmmMissing = -1e10;

    private readonly IRuleScope scope;
    private readonly RuleClock clock;
    private readonly bool asInSwmm;
    private readonly List<BoundRule> rules = [];
    private readonly RuleLink[] links;
    private double latestValue;
    private double latestSetPoint;
    private bool hasReadUnknown;

    public RuleEvaluator(IEnumerable<Rule> source, IRuleScope scope, RuleClock clock)
    {
        this.scope = scope;
        this.clock = clock;
        asInSwmm = clock is SwmmClock;
        foreach (Rule rule in source)
        {
            BoundAction[] then = Bind(rule, rule.Then);
            BoundAction[] otherwise = Bind(rule, rule.Else);
            if (then.Length + otherwise.Length > 0)
            {
                rules.Add(
                    new BoundRule(rule, [.. rule.Groups.Select(group => group.Select(Bind).ToArray())], then, otherwise)
                );
            }
        }

        links = [.. Actions.Select(action => action.Link).Distinct()];
    }

    // In this order, OR is the greater of two and AND the lesser.
    private enum Truth
    {
        False,
        Unknown,
        True,
    }

    private IEnumerable<BoundAction> Actions => rules.SelectMany(rule => rule.Then.Concat(rule.Else));

    public Rule? Find(string name) => rules.Find(rule => rule.Source.Name == name)?.Source;

    /// <summary>Leaves each link with its winner and offer. Their targets stay as they are.</summary>
    public void Evaluate()
    {
        foreach (RuleLink link in links)
        {
            link.Winner = null;
            link.IsBlind = false;
        }

        foreach (BoundRule rule in rules)
            Apply(rule);
    }

    public void Keep(StateArchive archive)
    {
        foreach ((int number, BoundAction action) in Actions.Index())
            action.Keep(archive.Part($"action{number}"));
        if (!asInSwmm)
            return;
        archive.Keep("latestValue", ref latestValue);
        archive.Keep("latestSetPoint", ref latestSetPoint);
    }

    /// <summary>A function that reads one side of a premise.</summary>
    public Func<double> Bind(Operand operand, Place place)
    {
        switch (operand)
        {
            case Literal literal:
                return () => literal.Value;
            case Measure { Subject: Subject.Simulation } time:
                return () => clock.Read(time.Quantity);
            case Measure measure:
                return scope.Bind(measure, place);
            case Calculation calculation:
                Func<double> first = Bind(calculation.First, place);
                Func<double> second = Bind(calculation.Second, place);
                return () =>
                    (first(), second()) is (var a, var b)
                    && double.IsFinite(a + b)
                    && calculation.Apply(a, b) is var result
                    && double.IsFinite(result)
                        ? result
                        : double.NaN;
            default:
                Func<double> root = BindInExpression(((SwmmExpression)operand).Root, place);
                return () => Compute(root);
        }
    }

    private Func<double> BindInExpression(Operand operand, Place place)
    {
        if (operand is Calculation calculation)
        {
            Func<double> first = BindInExpression(calculation.First, place);
            Func<double> second = BindInExpression(calculation.Second, place);
            return () => calculation.Apply(first(), second());
        }

        Func<double> read = Bind(operand, place);
        return () =>
        {
            double value = read();
            hasReadUnknown |= double.IsNaN(value);
            return value == Missing ? SwmmMissing : value;
        };
    }

    private double Compute(Func<double> expression)
    {
        hasReadUnknown = false;
        double result = expression();
        return hasReadUnknown ? double.NaN
            : double.IsNaN(result) ? 0
            : result == SwmmMissing ? Missing
            : Math.Clamp(result, double.MinValue, double.MaxValue);
    }

    private BoundAction[] Bind(Rule rule, List<RuleAction> actions)
    {
        List<BoundAction> bound = [];
        foreach (RuleAction action in actions)
        {
            if (scope.LinkFor(rule, action) is not { } link)
                continue;
            link.IsSet = true;
            bound.Add(new BoundAction(link, action, clock));
        }

        return [.. bound];
    }

    private BoundPremise Bind(Premise premise)
    {
        Quantity quantity = (premise.Left as Measure)?.ComparedAs(asInSwmm) ?? Quantity.Value;
        return new BoundPremise(
            Bind(premise.Left, premise.Place),
            premise.Relation,
            Bind(premise.Right, premise.Place),
            quantity,
            Measure.IsDuration(quantity) && premise.Relation is Relation.Equal or (Relation.Less | Relation.Greater)
        );
    }

    private void Apply(BoundRule rule)
    {
        Truth truth = Holds(rule.Groups);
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
            double offer = action.Offer(latestValue, latestSetPoint);
            if (double.IsNaN(offer))
            {
                link.IsBlind = true;
            }
            else if (link.Winner is null || link.Winner == rule.Source || rule.Source.Priority > link.Winner.Priority)
            {
                link.Winner = rule.Source;
                link.Offer = Math.Clamp(offer, 0, link.SettingMax);
                link.IsOfferOfPid = action.IsPid;
            }
        }
    }

    // Left to right with short circuits, because a curve or a PID takes its input from the last premise evaluated.
    private Truth Holds(BoundPremise[][] groups)
    {
        int all = (int)Truth.True;
        for (int group = 0; group < groups.Length && all != (int)Truth.False; group++)
        {
            int any = (int)Truth.False;
            for (int premise = 0; premise < groups[group].Length && any != (int)Truth.True; premise++)
                any = Math.Max(any, (int)Holds(groups[group][premise]));
            all = Math.Min(all, any);
        }

        return (Truth)all;
    }

    private Truth Holds(BoundPremise premise)
    {
        double left = premise.Left();
        double right = premise.Right();
        bool isMissing = left == Missing || right == Missing;
        Remember(premise, left, right, isMissing);
        if (isMissing)
            return Truth.False;
        double difference = left - right;
        Relation found =
            premise.AsksForAMoment ? (clock.IsAt(premise.Quantity, left, right) ? Relation.Equal : Relation.Less)
            : difference >= Rounding ? Relation.Greater
            : difference < -Rounding ? Relation.Less
            : Relation.Equal;
        return double.IsNaN(difference) ? Truth.Unknown
            : (premise.Relation & found) != 0 ? Truth.True
            : Truth.False;
    }

    // SWMM keeps the former values over a missing one and over a moment, and gives a timer alone in hours.
    private void Remember(BoundPremise premise, double left, double right, bool isMissing)
    {
        if (!asInSwmm || !(isMissing || premise.AsksForAMoment))
        {
            latestValue = left;
            latestSetPoint = right;
        }

        if (asInSwmm && !isMissing && premise.Quantity is Quantity.TimeOpen or Quantity.TimeClosed)
            latestValue = left * 24;
    }

    private sealed record BoundPremise(
        Func<double> Left,
        Relation Relation,
        Func<double> Right,
        Quantity Quantity,
        bool AsksForAMoment
    );

    private sealed record BoundRule(Rule Source, BoundPremise[][] Groups, BoundAction[] Then, BoundAction[] Else);
}

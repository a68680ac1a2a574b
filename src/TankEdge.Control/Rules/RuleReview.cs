using TankEdge.Core.Problems;

namespace TankEdge.Control.Rules;

/// <summary>
/// Finds rules that conflict or can never win. It reasons on the interval that each compared value must lie in, so
/// "never" is certain, while a conflict may be ruled out by physics that the rules do not state.
/// </summary>
internal static class RuleReview
{
    public static void Warn(List<Rule> rules, ProblemList problems)
    {
        // In the order in which they win: by priority, and the earlier one at a tie.
        Reviewed[] ranked = [.. rules.OrderByDescending(rule => rule.Priority).Select(rule => new Reviewed(rule))];
        for (int rank = 0; rank < ranked.Length; rank++)
        {
            if (Review(ranked[rank], ranked.AsSpan(0, rank)) is var (cause, cure))
            {
                problems.Warn(
                    ranked[rank].Rule.Place,
                    $"The rule {Problem.Quote(ranked[rank].Rule.Name)} {cause}",
                    cure
                );
            }
        }
    }

    private static (string Cause, string Cure)? Review(Reviewed own, ReadOnlySpan<Reviewed> stronger)
    {
        if (own.Bounds.Values.Any(interval => interval.IsEmpty))
        {
            return (
                "can never hold: its premises contradict each other.",
                "Check the limits, and remember that OR binds tighter than AND."
            );
        }

        (string, string)? conflict = null;
        foreach (Reviewed other in stronger)
        {
            foreach ((string link, Setting setting) in own.Then)
            {
                if (!other.Then.TryGetValue(link, out Setting? rival))
                    continue;
                string name = Problem.Quote(other.Rule.Name);
                if (other.Else.Contains(link) || own.Implies(other))
                {
                    return (
                        $"can never win {link}: whenever it holds, {name} acts on that link too, and outranks it.",
                        "Give it a higher PRIORITY, or remove it."
                    );
                }

                if (other.Rule.Priority == own.Rule.Priority && rival != setting && own.CanHoldWith(other))
                {
                    conflict ??= (
                        $"conflicts with {name}: both can set {link} at once, and only their order decides.",
                        "Give one a higher PRIORITY."
                    );
                }
            }
        }

        return conflict;
    }

    // "a > b" bounds a − b, with the pair in a fixed order; "a > 3" bounds a.
    private static ((Operand, Operand?) Key, Interval Interval) BoundOf(Premise premise)
    {
        if (premise.Right is Literal literal)
            return ((premise.Left, null), Interval.Of(premise.Relation, literal.Value));
        bool swaps =
            premise.Left is Measure left && string.CompareOrdinal(left.ToString(), premise.Right.ToString()) > 0;
        Relation mirrored =
            (premise.Relation & Relation.Equal)
            | (Relation)(((int)premise.Relation >> 2) | (((int)premise.Relation & 1) << 2));
        return swaps
            ? ((premise.Right, premise.Left), Interval.Of(mirrored, 0))
            : ((premise.Left, premise.Right), Interval.Of(premise.Relation, 0));
    }

    /// <param name="IsExact">False for "not equal", which is no interval and stands here as the whole line.</param>
    private readonly record struct Interval(double Min, double Max, bool IsExact = true)
    {
        public bool IsEmpty => Min > Max;

        public static Interval Of(Relation relation, double value) =>
            new(
                relation.HasFlag(Relation.Less) ? double.NegativeInfinity
                    : relation.HasFlag(Relation.Equal) ? value
                    : Math.BitIncrement(value),
                relation.HasFlag(Relation.Greater) ? double.PositiveInfinity
                    : relation.HasFlag(Relation.Equal) ? value
                    : Math.BitDecrement(value),
                relation != (Relation.Less | Relation.Greater)
            );

        public Interval And(Interval other) => new(Math.Max(Min, other.Min), Math.Min(Max, other.Max));

        public bool Covers(Interval other) => IsExact && Min <= other.Min && other.Max <= Max;
    }

    private sealed class Reviewed
    {
        private readonly ((Operand, Operand?) Key, Interval Interval)[][] groups;

        public Reviewed(Rule rule)
        {
            Rule = rule;
            Else = [.. rule.Else.Select(action => action.Link)];
            rule.Then.ForEach(action => Then[action.Link] = action.Setting);
            groups = [.. rule.Groups.Select(group => group.Select(BoundOf).ToArray())];
            foreach (var (key, interval) in groups.Where(group => group.Length == 1).Select(group => group[0]))
                Bounds[key] = Bounds.GetValueOrDefault(key, interval).And(interval);
        }

        public Rule Rule { get; }

        public Dictionary<string, Setting> Then { get; } = [];

        public HashSet<string> Else { get; }

        /// <summary>What must be true whenever the rule holds.</summary>
        public Dictionary<(Operand, Operand?), Interval> Bounds { get; } = [];

        public bool Implies(Reviewed other) =>
            Array.TrueForAll(other.groups, group =>
                Array.Exists(group, premise =>
                    Bounds.TryGetValue(premise.Key, out Interval own) && premise.Interval.Covers(own)
                )
            );

        public bool CanHoldWith(Reviewed other) => !Excludes(other) && !other.Excludes(this);

        private bool Excludes(Reviewed other) =>
            Array.Exists(other.groups, group =>
                Array.TrueForAll(group, premise =>
                    Bounds.TryGetValue(premise.Key, out Interval own) && own.And(premise.Interval).IsEmpty
                )
            );
    }
}

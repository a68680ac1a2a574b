using TankEdge.Core.Problems;

namespace TankEdge.Control.Rules;

/// <summary>
/// Warns wherever a rule file would do something else in SWMM. A file that asks for TankEdge's meaning gets no warning,
/// and one that asks for SWMM's only those for what no tank can do.
/// </summary>
internal sealed class SwmmDifferences(SwmmModel model, ProblemList problems)
{
    private const string Keep = "To keep it as it is, put 'RULE_MEANING TANKEDGE' under [OPTIONS].";
    private const string Choose =
        "Put 'RULE_MEANING SWMM' under [OPTIONS] for SWMM's meaning, or 'RULE_MEANING TANKEDGE' to keep this one.";

    public void Warn(List<Rule> rules, IEnumerable<(Place Place, string Name, string TakenFor)> hiddenNames)
    {
        foreach ((Place place, string name, string takenFor) in hiddenNames)
            Differs(place, $"SWMM takes {Problem.Quote(name)} for {Problem.Quote(takenFor)}, with which it starts.");
        foreach (Rule rule in rules)
        {
            RuleAction[] actions = [.. rule.Then, .. rule.Else];
            bool feedsSetting = Array.Exists(actions, action =>
                action.Setting is PidSetting or TableSetting { Over: null }
            );
            foreach (Premise premise in rule.Groups.SelectMany(group => group))
                Review(premise, feedsSetting);
            Array.ForEach(actions, Review);
        }

        var byLink = rules.SelectMany(rule => rule.Then.Concat(rule.Else)).ToLookup(action => action.Link);
        foreach (IGrouping<string, RuleAction> actions in byLink)
            ReviewLink([.. actions], byLink);
    }

    /// <summary>Warns of what shows only once a link is tied to its tank.</summary>
    /// <param name="isAlwaysSet">True if some rule sets it whichever way its premises turn out.</param>
    /// <param name="others">The outlets that share its tank's opening, and that no rule sets.</param>
    public void WarnOfLink(TankLink link, bool isAlwaysSet, string[] others, Place place)
    {
        if (others.Length > 0)
        {
            Differs(
                place,
                $"No rule sets {Problem.Quote(others[0])} beside it, which therefore counts as shut here; in SWMM it "
                    + "goes on as without rules."
            );
        }

        if (!isAlwaysSet && link.IsPump)
            WarnOfPump(place);
        else if (!isAlwaysSet && link.Target < 1)
            Differs(place, "Until a rule acts, this gate has the tank's fixed opening here; in SWMM it is fully open.");
    }

    private static IEnumerable<Operand> PartsOf(Operand operand) =>
        operand switch
        {
            Calculation step => [step, .. PartsOf(step.First), .. PartsOf(step.Second)],
            SwmmExpression expression => PartsOf(expression.Root),
            _ => [operand],
        };

    private static bool IsDuration(Operand operand) => operand is Measure time && Measure.IsDuration(time.Quantity);

    private void Review(Premise premise, bool feedsSetting)
    {
        Operand[] parts = [.. PartsOf(premise.Left), .. PartsOf(premise.Right)];
        foreach (Measure measure in parts.OfType<Measure>())
            Review(measure, premise.Place);
        foreach (string sign in parts.OfType<Calculation>().Select(step => step.Doubtful).OfType<string>())
            Differs(premise.Place, CauseOf(sign));

        bool comparesTimes =
            !premise.IsOfExpression
            && IsDuration(premise.Left)
            && (premise.Right is Literal || IsDuration(premise.Right));
        if (Array.Exists(parts, IsDuration) && (feedsSetting || !comparesTimes))
            Differs(premise.Place, "Where a time is computed with, it is in hours here, and in days in SWMM.");
        if (parts.Any(part => part is Measure { Quantity: Quantity.Date }) && (feedsSetting || premise.IsOfExpression))
            Differs(premise.Place, "A DATE that is computed with counts from the year 1 here, and from 1900 in SWMM.");
        if (
            premise.IsOfExpression
            && parts.Any(part => part is Measure { Quantity: Quantity.TimeOpen or Quantity.TimeClosed })
        )
        {
            Differs(
                premise.Place,
                "A timer that is not running leaves the rule undecided here; SWMM takes it for -1e10."
            );
        }
        if (
            comparesTimes
            && model.StepS > 0
            && premise.Relation is Relation.Equal or (Relation.Less | Relation.Greater)
        )
        {
            Differs(
                premise.Place,
                "This time is met within half a RULE_STEP here; in SWMM only if a step falls on it."
            );
        }
    }

    private static string CauseOf(string sign) =>
        sign switch
        {
            "^" => "A power of a negative number is computed here; in SWMM it is 0.",
            "/" => "A division by 0 leaves the rule undecided here; in SWMM it gives infinity, or 0 for 0 / 0.",
            _ => $"Where {sign} has no value, the rule is undecided here; SWMM decides it, mostly with 0 in its place.",
        };

    private void Review(Measure measure, Place place)
    {
        string? section = measure.Subject == Subject.Link ? model.Links.GetValueOrDefault(measure.Id)?.Section : null;
        if (measure.Quantity == Quantity.Inflow)
        {
            Remains(
                place,
                "INFLOW is all that enters the tank here; in SWMM it is the lateral inflow only.",
                "Check the limit."
            );
        }
        string? cause = measure.Quantity switch
        {
            Quantity.MaxDepth =>
                "MAXDEPTH is the depth at which the tank spills here; in SWMM it is the full depth under [STORAGE].",
            Quantity.Time =>
                "TIME counts from when the rules started here; in SWMM it counts from START_DATE and START_TIME.",
            Quantity.TimeOpen or Quantity.TimeClosed =>
                "Until the first switch, this timer counts from when the rules started; "
                    + "in SWMM from the midnight before.",
            Quantity.Precipitation when measure.ComparedAs(asInSwmm: true) != Quantity.Precipitation =>
                "Past rain slides with the clock here; SWMM counts whole hours, "
                    + "and divides the limit of this span by 24.",
            Quantity.Precipitation =>
                "Past rain slides with the clock here; SWMM counts whole hours, without the one under way.",
            Quantity.Status when measure.IsGateStatus || section is not (null or "[PUMPS]") =>
                "A gate's STATUS is its setting here; in SWMM it has none, so the premise is always false.",
            Quantity.Setting when measure.IsOutletSetting || section == "[OUTLETS]" =>
                "An outlet's SETTING can be read here; in SWMM it cannot, so the premise is always false.",
            _ => null,
        };
        if (cause is not null)
            Differs(place, cause);
    }

    private void Review(RuleAction action)
    {
        if (action.Setting is PidSetting)
        {
            Differs(
                action.Place,
                "A PID takes a step of its own length at each evaluation here; in SWMM one of ROUTING_STEP."
            );
        }
        if (action.Setting is TableSetting { Over.Quantity: Quantity.Time })
        {
            Differs(
                action.Place,
                "This series counts from when the rules started here; in SWMM from the model's start."
            );
        }
        if (action.IsPump && HighestOf(action.Setting) > 1)
        {
            Remains(
                action.Place,
                "A pump's setting stops at 1 here; in SWMM the pump runs faster.",
                "Give the pump its highest flow, and scale the setting."
            );
        }
        if (
            (action.Kind == "WEIR" || (action.Kind == "ORIFICE" && model.RoundLinks.Contains(action.Link)))
            && action.Setting is not FixedSetting { Value: 0 or 1 }
            && model.Meaning == RuleMeaning.Unstated
        )
        {
            Remains(
                action.Place,
                "A tank's flow is taken to grow evenly with this setting; "
                    + "in SWMM it is a share of the opening's height.",
                "Import the model, whose plant then has the true shape."
            );
        }
    }

    private static double HighestOf(Setting setting) =>
        setting switch
        {
            FixedSetting plain => plain.Value,
            TableSetting table => table.Points.Max(point => point.Y),
            _ => double.PositiveInfinity,
        };

    private void ReviewLink(RuleAction[] actions, ILookup<string, RuleAction> byLink)
    {
        RuleAction first = actions[0];
        ListedLink? listed = model.Links.GetValueOrDefault(first.Link);
        bool isNeverStarted = Array.TrueForAll(actions, action => HighestOf(action.Setting) <= 0);
        if (
            first.IsPump
            && (
                listed is null
                    ? isNeverStarted
                    : listed is { StartsOn: true } or { StartDepth: > 0 } or { StopDepth: > 0 }
            )
        )
        {
            WarnOfPump(first.Place);
        }

        // A weir beside it is taken for the tank's overflow.
        bool MovesOtherwise(KeyValuePair<string, ListedLink> other) =>
            other.Value.Node == listed?.Node
            && other.Value.Section != "[WEIRS]"
            && !byLink[other.Key]
                .Select(action => action.Setting)
                .SequenceEqual(actions.Select(action => action.Setting));
        if (!first.IsPump && model.Links.FirstOrDefault(MovesOtherwise).Key is { } beside)
        {
            Remains(
                first.Place,
                $"In SWMM this leaves {Problem.Quote(beside)} alone; "
                    + "here it moves the whole outlet of a tank that has only one.",
                "List both under the tank's 'outlets'."
            );
        }
    }

    private void WarnOfPump(Place place) =>
        Differs(
            place,
            "This pump starts off here, and only rules switch it; in SWMM it starts as [PUMPS] says, and its start "
                + "and stop depths switch it too."
        );

    private void Differs(Place place, string cause)
    {
        if (model.Meaning == RuleMeaning.Unstated)
            problems.Warn(place, cause, Choose);
    }

    // A difference that SWMM's meaning does not remove.
    private void Remains(Place place, string cause, string cure)
    {
        if (model.Meaning != RuleMeaning.TankEdge)
            problems.Warn(place, cause, model.AsInSwmm ? cure : $"{cure} {Keep}");
    }
}

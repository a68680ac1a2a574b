using TankEdge.Core.Problems;

namespace TankEdge.Control.Rules;

/// <summary>Rules in the language of SWMM's [CONTROLS] section, not yet tied to any tank. Immutable.</summary>
public sealed class RuleSet
{
    internal RuleSet(IReadOnlyList<Rule> rules, SwmmModel model)
    {
        Rules = rules;
        Model = model;
    }

    internal IReadOnlyList<Rule> Rules { get; }

    internal SwmmModel Model { get; }

    /// <summary>
    /// Reads bare rules, or a whole .inp file with its units, curves and links. Null if there is an error, which is
    /// then among the problems; so are warnings of rules that conflict or can never win, and of
    /// what SWMM would do otherwise.
    /// </summary>
    /// <param name="start">Where the text's first character stands in the user's file.</param>
    public static RuleSet? Parse(string text, Place start, ProblemList problems)
    {
        int errorsBefore = problems.ErrorCount;
        SwmmModel model = new(text, start, problems);
        RuleParser parser = new(model.AsInSwmm, model.Table, problems);
        List<Rule> rules = parser.Parse(model.Controls);
        if (rules.Count == 0 && problems.ErrorCount == errorsBefore)
        {
            problems.Error(
                start,
                "There is no rule.",
                "Start one with 'RULE name', under [CONTROLS] if the file has sections."
            );
        }

        if (problems.ErrorCount > errorsBefore)
            return null;
        RuleReview.Warn(rules, problems);
        new SwmmDifferences(model, problems).Warn(rules, parser.HiddenNames);
        return new RuleSet(rules, model);
    }
}

/// <summary>The kind of object that a premise reads.</summary>
public enum Subject
{
    Node,
    Link,
    Gage,
    Simulation,

    /// <summary>One of a site's own points, which SWMM does not have.</summary>
    Point,
}

/// <summary>What a premise reads of an object.</summary>
public enum Quantity
{
    Depth,
    MaxDepth,
    Head,
    Volume,
    Inflow,
    Status,
    Setting,
    Flow,
    TimeOpen,
    TimeClosed,
    Intensity,
    Precipitation,
    Time,
    Date,
    ClockTime,
    Day,
    Month,
    DayOfYear,
    Value,
    FullFlow,
    FullDepth,
    Length,
    Slope,
    Velocity,
}

/// <summary>One side of a premise.</summary>
internal abstract record Operand;

internal sealed record Literal(double Value) : Operand;

/// <summary>An attribute of an object. The id is in upper case, since SWMM ignores case.</summary>
internal sealed record Measure(Subject Subject, string Id, Quantity Quantity, int Hours = 0) : Operand
{
    /// <summary>True for "OUTLET id SETTING", which SWMM never finds.</summary>
    public bool IsOutletSetting { get; init; }

    /// <summary>True for the STATUS of what the premise calls an orifice, weir or outlet.</summary>
    public bool IsGateStatus { get; init; }

    public static bool IsDuration(Quantity quantity) =>
        quantity is Quantity.Time or Quantity.ClockTime or Quantity.TimeOpen or Quantity.TimeClosed;

    /// <summary>
    /// SWMM keeps the hours of past rain where it keeps the kind of other attributes, and so takes some for times: it
    /// divides their limits by 24.
    /// </summary>
    public Quantity ComparedAs(bool asInSwmm) =>
        (asInSwmm ? Hours : 0) switch
        {
            13 or 14 => Quantity.TimeOpen,
            15 or 17 => Quantity.Time,
            _ => Quantity,
        };
}

/// <summary>A whole expression as SWMM computes it: infinity is a value, and an undefined result is 0.</summary>
internal sealed record SwmmExpression(Operand Root) : Operand;

/// <summary>An operator or function of an expression. A function ignores its second argument.</summary>
internal sealed record Calculation(Func<double, double, double> Apply, Operand First, Operand Second) : Operand
{
    /// <summary>Its sign or name, if for some values it has no answer or SWMM gives another.</summary>
    public string? Doubtful { get; init; }
}

[Flags]
internal enum Relation
{
    Less = 1,
    Equal = 2,
    Greater = 4,
}

internal sealed record Premise(Operand Left, Relation Relation, Operand Right, Place Place)
{
    /// <summary>True if the left side names an expression, be that only a single variable.</summary>
    public bool IsOfExpression { get; init; }
}

internal abstract record Setting;

internal sealed record FixedSetting(double Value) : Setting;

/// <summary>A curve over the latest premise's value, or a time series over the hours run or the date.</summary>
internal sealed record TableSetting((double X, double Y)[] Points, Measure? Over) : Setting;

/// <summary>A curve or a time series that a model looks up itself, given the latest premise's value.</summary>
internal sealed record ModelSetting(Func<double, double> At) : Setting;

internal sealed record PidSetting(double Gain, double IntegralMinutes, double DerivativeMinutes) : Setting;

internal sealed record RuleAction(string Link, Setting Setting, Place Place, string Kind)
{
    public bool IsPump => Kind == "PUMP";
}

internal sealed class Rule(string name, Place place)
{
    public string Name => name;

    public Place Place => place;

    /// <summary>
    /// All groups must hold, and a group holds if any of its premises does: OR binds tighter than AND.
    /// </summary>
    public List<List<Premise>> Groups { get; } = [];

    public List<RuleAction> Then { get; } = [];

    public List<RuleAction> Else { get; } = [];

    public double Priority { get; set; }
}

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
    /// then among the problems; so are warnings of rules that conflict or can never win.
    /// </summary>
    /// <param name="start">Where the text's first character stands in the user's file.</param>
    public static RuleSet? Parse(string text, Place start, ProblemList problems)
    {
        int errorsBefore = problems.ErrorCount;
        SwmmModel model = new(text, start, problems);
        List<Rule> rules = new RuleParser(model, problems).Parse();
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
        return new RuleSet(rules, model);
    }
}

internal enum Subject
{
    Node,
    Link,
    Gage,
    Simulation,

    /// <summary>One of a site's own points, which SWMM does not have.</summary>
    Point,
}

/// <summary>The attributes of SWMM that a tank's sensors and clock can supply.</summary>
internal enum Quantity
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
}

/// <summary>One side of a premise.</summary>
internal abstract record Operand;

internal sealed record Literal(double Value) : Operand;

/// <summary>An attribute of an object. The id is in upper case, since SWMM ignores case.</summary>
internal sealed record Measure(Subject Subject, string Id, Quantity Quantity, int Hours = 0) : Operand
{
    public bool IsDuration =>
        Quantity is Quantity.Time or Quantity.ClockTime or Quantity.TimeOpen or Quantity.TimeClosed;
}

/// <summary>An operator or function of an expression. A function ignores its second argument.</summary>
internal sealed record Calculation(Func<double, double, double> Apply, Operand First, Operand Second) : Operand;

[Flags]
internal enum Relation
{
    Less = 1,
    Equal = 2,
    Greater = 4,
}

internal sealed record Premise(Operand Left, Relation Relation, Operand Right, Place Place);

internal abstract record Setting;

internal sealed record FixedSetting(double Value) : Setting;

/// <summary>A curve over the latest premise's value, or a time series over the hours run or the date.</summary>
internal sealed record TableSetting((double X, double Y)[] Points, Measure? Over) : Setting;

internal sealed record PidSetting(double Gain, double IntegralMinutes, double DerivativeMinutes) : Setting;

internal sealed record RuleAction(string Link, Setting Setting, Place Place);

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

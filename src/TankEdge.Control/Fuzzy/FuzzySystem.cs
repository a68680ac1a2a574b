using TankEdge.Core.Problems;

namespace TankEdge.Control.Fuzzy;

/// <summary>A Mamdani or Sugeno controller, as read from an IEC 61131-7 file. Immutable once read.</summary>
public sealed class FuzzySystem
{
    internal FuzzySystem(List<FuzzyVariable> inputs, List<FuzzyVariable> outputs, List<FuzzyRule> rules)
    {
        InputVariables = [.. inputs];
        OutputVariables = [.. outputs];
        Rules = [.. rules];
    }

    public IReadOnlyList<string> Inputs => [.. InputVariables.Select(variable => variable.Name)];

    public IReadOnlyList<string> Outputs => [.. OutputVariables.Select(variable => variable.Name)];

    /// <summary>Each rule's number or name, and its text.</summary>
    public IReadOnlyList<(string Name, string Text)> RuleTexts => [.. Rules.Select(rule => (rule.Name, rule.Text))];

    internal FuzzyVariable[] InputVariables { get; }

    internal FuzzyVariable[] OutputVariables { get; }

    internal FuzzyRule[] Rules { get; }

    /// <summary>Null if the text has an error, which is then among the problems.</summary>
    /// <param name="start">Where the text's first character stands in the user's file.</param>
    public static FuzzySystem? Parse(string text, Place start, ProblemList problems)
    {
        try
        {
            return new FclParser(new FclTokens(text, start), problems).Parse();
        }
        catch (InputException refused)
        {
            problems.Add(refused.Problems[0]);
            return null;
        }
    }
}

internal enum Defuzzifier
{
    /// <summary>The centre of gravity.</summary>
    Cog,

    /// <summary>The weighted mean of singletons.</summary>
    Cogs,

    /// <summary>Their weighted sum.</summary>
    Cogss,

    /// <summary>The point that halves the area.</summary>
    Coa,
    Lm,
    Rm,
    Mm,
}

/// <summary>
/// A term has a shape, or else is a Sugeno value: a coefficient for each input, if any, and then a constant.
/// </summary>
internal sealed record FuzzyTerm(string Name, Membership? Shape, double[] Coefficients);

internal sealed class FuzzyVariable(string name, Place place)
{
    public string Name => name;

    public Place Place => place;

    public List<FuzzyTerm> Terms { get; } = [];

    public (double Min, double Max)? Range { get; set; }

    /// <summary>True if values are held within the range.</summary>
    public bool LocksRange { get; set; }

    public Defuzzifier? Method { get; set; }

    public Norm? Accumulation { get; set; }

    /// <summary>The value when no rule fires; NaN for none.</summary>
    public double Default { get; set; } = double.NaN;

    public bool KeepsPrevious { get; set; }

    public bool IsSugeno => Terms.TrueForAll(term => term.Shape is null);
}

internal abstract record FuzzyCondition;

/// <summary>"input IS term". <paramref name="Degree"/> includes the hedges.</summary>
internal sealed record FuzzyIs(int Input, Func<double, double> Degree) : FuzzyCondition;

internal sealed record FuzzyNot(FuzzyCondition Inner) : FuzzyCondition;

internal sealed record FuzzyJoin(bool IsAnd, FuzzyCondition[] Parts) : FuzzyCondition;

/// <summary>A rule block's operators, which may be stated before or after its rules.</summary>
internal sealed class RuleBlock
{
    public Norm? And { get; set; }

    public Norm? Or { get; set; }

    public Norm Activation { get; set; } = Norm.Min;

    public Norm? Accumulation { get; set; }
}

internal sealed record FuzzyRule(
    string Name,
    string Text,
    RuleBlock Block,
    FuzzyCondition Condition,
    (int Output, int Term, double Weight)[] Conclusions
);

using System.Globalization;
using TankEdge.Core.Problems;

namespace TankEdge.Control.Rules;

/// <summary>Reads the lines of a [CONTROLS] section into rules. It goes on after a fault, to report them all.</summary>
/// <param name="readTable">Reads the name of a curve, or with true that of a time series.</param>
internal sealed class RuleParser(bool asInSwmm, Func<SwmmLine, bool, Setting> readTable, ProblemList problems)
{
    public const int RulesMax = 2000;
    public const int ClausesMax = 200;

    public static readonly string[] Keywords = ["RULE", "IF", "AND", "OR", "THEN", "ELSE", "PRIORITY"];

    private static readonly Dictionary<string, Relation> Relations = new()
    {
        ["="] = Relation.Equal,
        ["<>"] = Relation.Less | Relation.Greater,
        ["<"] = Relation.Less,
        ["<="] = Relation.Less | Relation.Equal,
        [">"] = Relation.Greater,
        [">="] = Relation.Greater | Relation.Equal,
    };

    private readonly List<Rule> rules = [];
    private readonly Definitions variables = new(asInSwmm);
    private readonly Definitions expressions = new(asInSwmm);
    private Part part = Part.Closed;
    private int clauses;

    private enum Part
    {
        Named,
        Premises,
        Then,
        Else,
        Closed,
    }

    /// <summary>False for a model's rules, of which SWMM takes any number.</summary>
    public bool IsLimited { get; init; } = true;

    /// <summary>The names that SWMM would take for another, which they start with.</summary>
    public List<(Place Place, string Name, string TakenFor)> HiddenNames { get; } = [];

    public List<Rule> Parse(IEnumerable<SwmmLine> lines)
    {
        foreach (SwmmLine line in lines.TakeWhile(_ => problems.ErrorCount < ProblemList.ListedMax))
            SwmmModel.Guarded(problems, () => Read(line));
        CloseRule();
        return rules;
    }

    private void Read(SwmmLine line)
    {
        Place place = line.Place;
        if (line.Which("VARIABLE", "EXPRESSION") is not null)
        {
            ReadDefinition(line);
        }
        else if (line.Accept("RULE"))
        {
            CloseRule();
            part = Part.Named;
            clauses = 0;
            rules.Add(new Rule(line.IsAtEnd ? "" : line.Take("a name"), place));
            if (rules[^1].Name.Length == 0 || (IsLimited && rules.Count > RulesMax))
            {
                throw new InputException(
                    place,
                    "The rule has no name, or is one too many.",
                    $"Write 'RULE name', up to {RulesMax} times."
                );
            }
        }
        else if (++clauses > ClausesMax && IsLimited)
        {
            throw new InputException(place, $"The rule has more than {ClausesMax} lines.", "Split it.");
        }
        else
        {
            ReadClause(line);
            line.ExpectEnd();
        }
    }

    private void CloseRule()
    {
        if (part < Part.Then && !asInSwmm)
        {
            problems.Error(
                rules[^1].Place,
                $"The rule {Problem.Quote(rules[^1].Name)} is incomplete.",
                "It needs an IF line and a THEN line."
            );
        }
    }

    private void ReadClause(SwmmLine line)
    {
        string keyword = line.Which(Keywords) ?? "";
        part = (part, keyword) switch
        {
            (Part.Named, "IF") or (Part.Premises, "AND" or "OR") => Part.Premises,
            (Part.Premises, "THEN") or (Part.Then, "AND") => Part.Then,
            (Part.Then, "ELSE") or (Part.Else, "AND") => Part.Else,

            // An import leaves out the actions on other links, which may be all that stood under THEN.
            (Part.Premises, "ELSE") when asInSwmm => Part.Else,
            (Part.Then or Part.Else, "PRIORITY") => Part.Closed,
            _ => throw line.Unexpected(
                part switch
                {
                    Part.Named => "IF",
                    Part.Premises => "AND, OR or THEN",
                    Part.Then => "AND, ELSE, PRIORITY or RULE",
                    Part.Else => "AND, PRIORITY or RULE",
                    _ => "RULE, VARIABLE or EXPRESSION",
                }
            ),
        };
        line.Expect(keyword);
        Rule rule = rules[^1];
        if (part == Part.Closed)
        {
            rule.Priority = line.Number();
        }
        else if (part == Part.Premises)
        {
            if (keyword != "OR")
                rule.Groups.Add([]);
            rule.Groups[^1].Add(ReadPremise(line));
        }
        else
        {
            (part == Part.Then ? rule.Then : rule.Else).Add(ReadAction(line));
        }
    }

    private void ReadDefinition(SwmmLine line)
    {
        bool isVariable = line.Is("VARIABLE");
        line.Take("");
        Place place = line.Place;
        string name = line.TakeId("a name");
        if (!asInSwmm && (variables.Contains(name) || expressions.Contains(name)))
            throw new InputException(place, $"{Problem.Quote(name)} is defined twice.", "Rename one.");
        if ((expressions.SwmmNameFor(name) ?? (isVariable ? variables.SwmmNameFor(name) : null)) is { } earlier)
            HiddenNames.Add((place, name, earlier));
        if (!isVariable && variables.StartingWith(name) is { } longer)
            HiddenNames.Add((place, longer, name));
        line.ExpectEquals();
        if (!isVariable)
        {
            Operand expression = new ExpressionParser(line, variables).Parse();
            expressions.Add(name, asInSwmm ? new SwmmExpression(expression) : expression);
            return;
        }

        variables.Add(name, MeasureParser.Read(line));
        if (!asInSwmm)
            line.ExpectEnd();
    }

    private Premise ReadPremise(SwmmLine line)
    {
        Place place = line.Place;
        Operand? expression = expressions.Accept(line);
        Operand left = expression ?? variables.Accept(line) ?? MeasureParser.Read(line);
        Relation relation = line.Read<Relation>("one of = <> < <= > >=", word =>
            Relations.TryGetValue(word, out Relation found) ? found : null
        );
        Operand right = variables.Accept(line)
            ?? (MeasureParser.StartsWithObject(line) ? MeasureParser.Read(line) : (Operand?)null)
            ?? new Literal(ReadLiteral(line, (left as Measure)?.ComparedAs(asInSwmm)));
        return new Premise(left, relation, right, place) { IsOfExpression = expression is not null };
    }

    // SWMM holds times and dates in days, and TankEdge's own meaning holds times in hours.
    private double ReadLiteral(SwmmLine line, Quantity? comparedWith) =>
        comparedWith switch
        {
            Quantity.Status => ReadStatus(line),
            { } quantity when Measure.IsDuration(quantity) => line.Hours() / (asInSwmm ? 24 : 1),
            Quantity.Date => line.Date() - (asInSwmm ? SwmmClock.FirstDay : 0),
            Quantity.DayOfYear => line.Read("a day from 1 to 365, or MM/DD", word =>
                DateOnly.TryParseExact(
                    $"{(asInSwmm ? word.Replace('-', '/') : word)}/2001",
                    asInSwmm ? ["M/d/yyyy", "MMM/d/yyyy"] : ["M/d/yyyy"],
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.None,
                    out DateOnly date
                )
                    ? date.DayOfYear
                    : SwmmLine.ToNumber(word)
            ),
            _ => line.Number(),
        };

    private static double ReadStatus(SwmmLine line) =>
        line.Accept("ON") || line.Accept("OPEN") ? 1
        : line.Accept("OFF") || line.Accept("CLOSED") ? 0
        : throw line.Unexpected("ON, OFF, OPEN or CLOSED");

    private RuleAction ReadAction(SwmmLine line)
    {
        string kind = line.Which("PUMP", "ORIFICE", "WEIR", "OUTLET", "CONDUIT")
            ?? throw line.Unexpected("ORIFICE, PUMP, WEIR, OUTLET or CONDUIT");
        line.Expect(kind);
        bool isPump = kind == "PUMP";
        Place place = line.Place;
        string link = line.TakeId("the link's id");
        bool isStatus = line.Accept("STATUS");
        if (!isStatus && !line.Accept("SETTING"))
            throw line.Unexpected("SETTING or STATUS");
        line.ExpectEquals();
        Setting setting =
            isStatus ? new FixedSetting(ReadStatus(line))
            : line.Accept("CURVE") ? readTable(line, false)
            : line.Accept("TIMESERIES") ? readTable(line, true)
            : line.Accept("PID") ? new PidSetting(line.Number(), line.Number(), line.Number())
            : new FixedSetting(
                line.Read("a setting from 0 to 1, CURVE, TIMESERIES or PID", word =>
                    SwmmLine.ToNumber(word) is { } value && (isPump ? value >= 0 || asInSwmm : value is >= 0 and <= 1)
                        ? value
                        : (double?)null
                )
            );
        return new RuleAction(link, setting, place, kind);
    }
}

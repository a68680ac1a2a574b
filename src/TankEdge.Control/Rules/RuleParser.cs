using System.Globalization;
using TankEdge.Core.Problems;

namespace TankEdge.Control.Rules;

/// <summary>Reads the lines of a [CONTROLS] section into rules. It goes on after a fault, to report them all.</summary>
internal sealed class RuleParser(SwmmModel model, ProblemList problems)
{
    public const int RulesMax = 2000;
    public const int ClausesMax = 200;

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
    private readonly Dictionary<string, Measure> variables = [];
    private readonly Dictionary<string, Operand> expressions = [];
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

    public List<Rule> Parse()
    {
        foreach (SwmmLine line in model.Controls.TakeWhile(_ => problems.ErrorCount < ProblemList.ListedMax))
            SwmmModel.Guarded(problems, () => Read(line));
        CloseRule();
        return rules;
    }

    private void Read(SwmmLine line)
    {
        Place place = line.Place;
        if (line.Peek is "VARIABLE" or "EXPRESSION")
        {
            ReadDefinition(line);
        }
        else if (line.Accept("RULE"))
        {
            CloseRule();
            part = Part.Named;
            clauses = 0;
            rules.Add(new Rule(line.IsAtEnd ? "" : line.Take("a name"), place));
            if (rules[^1].Name.Length == 0 || rules.Count > RulesMax)
            {
                throw new InputException(
                    place,
                    "The rule has no name, or is one too many.",
                    $"Write 'RULE name', up to {RulesMax} times."
                );
            }
        }
        else if (++clauses > ClausesMax)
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
        if (part < Part.Then)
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
        string keyword = line.Peek;
        part = (part, keyword) switch
        {
            (Part.Named, "IF") or (Part.Premises, "AND" or "OR") => Part.Premises,
            (Part.Premises, "THEN") or (Part.Then, "AND") => Part.Then,
            (Part.Then, "ELSE") or (Part.Else, "AND") => Part.Else,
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
        bool isVariable = line.TakeId("") == "VARIABLE";
        Place place = line.Place;
        string name = line.TakeId("a name");
        if (variables.ContainsKey(name) || expressions.ContainsKey(name))
            throw new InputException(place, $"{Problem.Quote(name)} is defined twice.", "Rename one.");
        line.Expect("=");
        if (!isVariable)
        {
            expressions[name] = new ExpressionParser(line, variables).Parse();
            return;
        }

        variables[name] = MeasureParser.Read(line);
        line.ExpectEnd();
    }

    private Premise ReadPremise(SwmmLine line)
    {
        Place place = line.Place;
        Operand left =
            expressions.TryGetValue(line.Peek, out Operand? expression) && line.Accept(line.Peek)
                ? expression
                : ReadMeasure(line);
        Relation relation = line.Read<Relation>("one of = <> < <= > >=", word =>
            Relations.TryGetValue(word, out Relation found) ? found : null
        );
        bool isMeasure = variables.ContainsKey(line.Peek) || MeasureParser.StartsWithObject(line);
        return new Premise(
            left,
            relation,
            isMeasure ? ReadMeasure(line) : new Literal(ReadLiteral(line, left as Measure)),
            place
        );
    }

    private Measure ReadMeasure(SwmmLine line) =>
        variables.TryGetValue(line.Peek, out Measure? variable) && line.Accept(line.Peek)
            ? variable
            : MeasureParser.Read(line);

    private static double ReadLiteral(SwmmLine line, Measure? comparedWith) =>
        comparedWith switch
        {
            { Quantity: Quantity.Status } => ReadStatus(line),
            { IsDuration: true } => line.Hours(),
            { Quantity: Quantity.Date } => line.Date(),
            { Quantity: Quantity.DayOfYear } => line.Read("a day from 1 to 365, or MM/DD", word =>
                DateOnly.TryParseExact(
                    $"{word}/2001",
                    "M/d/yyyy",
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.None,
                    out DateOnly date
                )
                    ? date.DayOfYear
                    : SwmmLine.ToNumber(word)
            ),
            _ => line.Number(),
        };

    private static double ReadStatus(SwmmLine line) => line.Read<double>("ON, OFF, OPEN or CLOSED", word => word switch
            {
                "ON" or "OPEN" => 1,
                "OFF" or "CLOSED" => 0,
                _ => null,
            });

    private RuleAction ReadAction(SwmmLine line)
    {
        bool isPump = line.Peek == "PUMP";
        if (line.Peek is not ("PUMP" or "ORIFICE" or "WEIR" or "OUTLET" or "CONDUIT"))
            throw line.Unexpected("ORIFICE, PUMP, WEIR, OUTLET or CONDUIT");
        line.Expect(line.Peek);
        Place place = line.Place;
        string link = line.TakeId("the link's id");
        bool isStatus = line.Accept("STATUS");
        if (!isStatus && !line.Accept("SETTING"))
            throw line.Unexpected("SETTING or STATUS");
        line.Expect("=");
        Setting setting =
            isStatus ? new FixedSetting(ReadStatus(line))
            : line.Accept("CURVE") ? model.Table(line, isSeries: false)
            : line.Accept("TIMESERIES") ? model.Table(line, isSeries: true)
            : line.Accept("PID") ? new PidSetting(line.Number(), line.Number(), line.Number())
            : new FixedSetting(
                line.Read("a setting from 0 to 1, CURVE, TIMESERIES or PID", word =>
                    SwmmLine.ToNumber(word) is >= 0 and var value && (value <= 1 || isPump) ? value : (double?)null
                )
            );
        return new RuleAction(link, setting, place);
    }
}

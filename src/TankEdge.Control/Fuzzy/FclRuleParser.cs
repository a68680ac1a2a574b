using TankEdge.Core.Problems;

namespace TankEdge.Control.Fuzzy;

/// <summary>Reads one RULEBLOCK. AND binds tighter than OR.</summary>
internal sealed class FclRuleParser(
    FclTokens tokens,
    List<FuzzyVariable> inputs,
    List<FuzzyVariable> outputs,
    List<FuzzyRule> rules
)
{
    public const int RulesMax = 2000;
    public const int DepthMax = 32;
    public const int PartsMax = 128;

    private static readonly Dictionary<string, Func<double, double>> Hedges = new()
    {
        ["NOT"] = degree => 1 - degree,
        ["VERY"] = degree => degree * degree,
        ["SOMEWHAT"] = Math.Sqrt,
    };

    private readonly RuleBlock block = new();
    private int parts;

    /// <param name="normalised">What NSUM means: the standard scales the whole sum, and fuzzylite bounds it.</param>
    public static Norm ReadAccumulation(FclTokens tokens, Norm normalised) =>
        ReadNorm(
            tokens,
            new()
            {
                ["MAX"] = Norm.Max,
                ["BSUM"] = Norm.Bsum,
                ["NSUM"] = normalised,
                ["SUM"] = Norm.Sum,
                ["ASUM"] = Norm.Asum,
                ["PROBOR"] = Norm.Asum,
            }
        );

    public void ReadBlock()
    {
        int headLine = tokens.Place.Line;
        int firstRule = rules.Count;
        tokens.Next();
        if (tokens.Place.Line == headLine && tokens.Upper is not ("AND" or "OR" or "ACT" or "ACCU" or "RULE"))
            tokens.Next();
        while (!tokens.Accept("END_RULEBLOCK"))
        {
            ReadStatement();
            tokens.Accept(";");
        }

        block.And ??= block.Or?.Dual() ?? Norm.Min;
        block.Or ??= block.And.Value.Dual();
        foreach ((int output, _, _) in rules.Skip(firstRule).SelectMany(rule => rule.Conclusions))
            outputs[output].Accumulation ??= block.Accumulation;
    }

    private static Norm ReadNorm(FclTokens tokens, Dictionary<string, Norm> choices)
    {
        tokens.Expect(":");
        if (!choices.TryGetValue(tokens.Upper, out Norm norm))
            throw tokens.Unexpected($"one of {string.Join(", ", choices.Keys)}");
        tokens.Next();
        return norm;
    }

    private void ReadStatement()
    {
        Dictionary<string, Norm> conjunctions = new()
        {
            ["MIN"] = Norm.Min,
            ["PROD"] = Norm.Prod,
            ["BDIF"] = Norm.Bdif,
        };
        if (tokens.Accept("RULE"))
        {
            rules.Add(ReadRule());
        }
        else if (tokens.Accept("AND"))
        {
            block.And = ReadNorm(tokens, conjunctions);
        }
        else if (tokens.Accept("OR"))
        {
            block.Or = ReadNorm(
                tokens,
                new()
                {
                    ["MAX"] = Norm.Max,
                    ["ASUM"] = Norm.Asum,
                    ["PROBOR"] = Norm.Asum,
                    ["BSUM"] = Norm.Bsum,
                }
            );
        }
        else if (tokens.Accept("ACT"))
        {
            block.Activation = ReadNorm(tokens, conjunctions);
        }
        else
        {
            block.Accumulation = tokens.Accept("ACCU")
                ? ReadAccumulation(tokens, Norm.Sum)
                : throw tokens.Unexpected("RULE, AND, OR, ACT, ACCU or END_RULEBLOCK");
        }
    }

    private FuzzyRule ReadRule()
    {
        if (rules.Count == RulesMax)
            throw new InputException(tokens.Place, $"There are more than {RulesMax} rules.", "Merge some.");
        string name = tokens.IsNumber ? tokens.Next() : tokens.Word("the rule's number");
        tokens.Expect(":");
        int start = tokens.Offset;
        parts = 0;
        tokens.Expect("IF");
        FuzzyCondition condition = ReadJoin(isAnd: false, depth: 1);
        tokens.Expect("THEN");
        List<(int Output, int Term, double Weight)> conclusions = [];
        int weighted = 0;
        do
        {
            CountPart();
            int output = FclParser.IndexOf(tokens, outputs.Select(variable => variable.Name), "a declared output");
            tokens.Expect("IS");
            conclusions.Add((output, TermOf(outputs[output]), 1));
            if (!tokens.Accept("WITH"))
                continue;
            Place place = tokens.Place;
            double weight = tokens.Number();
            if (weight is < 0 or > 1)
                throw new InputException(place, "The weight is out of range.", "Give 0 to 1.");
            for (; weighted < conclusions.Count; weighted++)
                conclusions[weighted] = conclusions[weighted] with { Weight = weight };
        } while (tokens.Accept(",") || tokens.Accept("AND"));
        return new FuzzyRule(name, tokens.Since(start), block, condition, [.. conclusions]);
    }

    private FuzzyCondition ReadJoin(bool isAnd, int depth)
    {
        List<FuzzyCondition> joined = [];
        do
        {
            joined.Add(isAnd ? ReadFactor(depth) : ReadJoin(isAnd: true, depth));
        } while (tokens.Accept(isAnd ? "AND" : "OR"));
        return joined.Count == 1 ? joined[0] : new FuzzyJoin(isAnd, [.. joined]);
    }

    private FuzzyCondition ReadFactor(int depth)
    {
        if (depth > DepthMax)
        {
            throw new InputException(
                tokens.Place,
                $"The condition nests more than {DepthMax} levels deep.",
                "Simplify it."
            );
        }

        CountPart();
        if (tokens.Accept("NOT"))
            return new FuzzyNot(ReadFactor(depth + 1));
        if (tokens.Accept("("))
        {
            FuzzyCondition inner = ReadJoin(isAnd: false, depth + 1);
            tokens.Expect(")");
            return inner;
        }

        int input = FclParser.IndexOf(tokens, inputs.Select(variable => variable.Name), "a declared input");
        tokens.Expect("IS");
        return new FuzzyIs(input, ReadHedgedTerm(inputs[input]));
    }

    private Func<double, double> ReadHedgedTerm(FuzzyVariable input)
    {
        if (
            !input.Terms.Exists(term => term.Name == tokens.Text)
            && Hedges.TryGetValue(tokens.Upper, out Func<double, double>? hedge)
        )
        {
            CountPart();
            tokens.Next();
            Func<double, double> inner = ReadHedgedTerm(input);
            return x => hedge(inner(x));
        }

        return input.Terms[TermOf(input)].Shape?.DegreeAt
            ?? throw new InvalidOperationException("An input's term has a shape.");
    }

    private int TermOf(FuzzyVariable variable) =>
        FclParser.IndexOf(tokens, variable.Terms.Select(term => term.Name), $"a term of {variable.Name}");

    private void CountPart()
    {
        if (++parts > PartsMax)
            throw new InputException(tokens.Place, $"The rule has more than {PartsMax} parts.", "Split it.");
    }
}

using TankEdge.Core.Problems;

namespace TankEdge.Control.Fuzzy;

/// <summary>Reads a function block's variables and terms, in the dialects of fuzzylite and jFuzzyLogic.</summary>
internal sealed class FclParser(FclTokens tokens, ProblemList problems)
{
    public const int VariablesMax = 32;
    public const int TermsMax = 64;
    public const int PointsMax = 256;

    private readonly List<FuzzyVariable> inputs = [];
    private readonly List<FuzzyVariable> outputs = [];
    private readonly List<FuzzyRule> rules = [];

    /// <exception cref="InputException">At the first error.</exception>
    public FuzzySystem Parse()
    {
        Place top = tokens.Place;
        tokens.Expect("FUNCTION_BLOCK");
        while (
            tokens.Place.Line == top.Line
            && tokens.Text.Length > 0
            && !tokens.Upper.StartsWith("VAR_", StringComparison.Ordinal)
        )
        {
            tokens.Next();
        }

        while (!tokens.Accept("END_FUNCTION_BLOCK"))
            ReadSection();
        if (tokens.Text.Length > 0)
            problems.Warn(tokens.Place, "Only the first function block is used.", "Move the rest to another file.");
        if (inputs.Count == 0 || outputs.Count == 0 || rules.Count == 0)
            throw new InputException(top, "A controller needs an input, an output and a rule.", "Add what is missing.");
        outputs.ForEach(Complete);
        return new FuzzySystem(inputs, outputs, rules);
    }

    internal static int IndexOf(FclTokens tokens, IEnumerable<string> names, string what)
    {
        Place place = tokens.Place;
        string name = tokens.Word(what);
        List<string> known = [.. names];
        int index = known.Contains(name)
            ? known.IndexOf(name)
            : known.FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? index
            : throw new InputException(place, $"{Problem.Quote(name)} is not {what}.", Spelling.Suggest(name, known));
    }

    private void ReadSection()
    {
        if (tokens.Accept("VAR_INPUT"))
        {
            ReadDeclarations(inputs);
        }
        else if (tokens.Accept("VAR_OUTPUT"))
        {
            ReadDeclarations(outputs);
        }
        else if (tokens.Accept("FUZZIFY"))
        {
            ReadVariable(
                inputs[IndexOf(tokens, inputs.Select(input => input.Name), "a declared input")],
                isOutput: false
            );
        }
        else if (tokens.Accept("DEFUZZIFY"))
        {
            ReadVariable(
                outputs[IndexOf(tokens, outputs.Select(output => output.Name), "a declared output")],
                isOutput: true
            );
        }
        else if (tokens.Upper == "RULEBLOCK")
        {
            new FclRuleParser(tokens, inputs, outputs, rules).ReadBlock();
        }
        else
        {
            throw tokens.Unexpected("VAR_INPUT, VAR_OUTPUT, FUZZIFY, DEFUZZIFY, RULEBLOCK or END_FUNCTION_BLOCK");
        }
    }

    private void ReadDeclarations(List<FuzzyVariable> variables)
    {
        while (!tokens.Accept("END_VAR"))
        {
            if (variables.Count > 0 && tokens.Accept("RANGE"))
            {
                variables[^1].Range = ReadRange();
                tokens.Accept(";");
                continue;
            }

            Place place = tokens.Place;
            string name = tokens.Word("a variable's name, or END_VAR");
            if (
                inputs.Concat(outputs).Any(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                || variables.Count == VariablesMax
            )
            {
                throw new InputException(
                    place,
                    $"{Problem.Quote(name)} is declared twice, or is one too many.",
                    $"Use up to {VariablesMax} different names."
                );
            }

            variables.Add(new FuzzyVariable(name, place));
            if (tokens.Accept(","))
                continue;
            tokens.Expect(":");
            tokens.Word("a type such as REAL");
            tokens.Accept(";");
        }
    }

    private void ReadVariable(FuzzyVariable variable, bool isOutput)
    {
        while (!tokens.Accept(isOutput ? "END_DEFUZZIFY" : "END_FUZZIFY"))
        {
            if (tokens.Accept("TERM"))
            {
                variable.Terms.Add(ReadTerm(variable, isOutput));
            }
            else if (tokens.Accept("RANGE"))
            {
                variable.Range = ReadRange();
            }
            else if (tokens.Accept("LOCK"))
            {
                ReadLocks(variable);
            }
            else if (isOutput && tokens.Accept("METHOD"))
            {
                variable.Method = ReadMethod();
            }
            else if (isOutput && tokens.Accept("ACCU"))
            {
                variable.Accumulation = FclRuleParser.ReadAccumulation(tokens, normalised: Norm.Bsum);
            }
            else if (isOutput && tokens.Accept("DEFAULT"))
            {
                ReadDefault(variable);
            }
            else
            {
                throw tokens.Unexpected(
                    isOutput ? "TERM, RANGE, METHOD, ACCU, DEFAULT or END_DEFUZZIFY" : "TERM, RANGE or END_FUZZIFY"
                );
            }

            tokens.Accept(";");
        }

        // fuzzylite, which alone states ACCU here, weighs every Sugeno rule by itself whatever it says.
        if (variable.IsSugeno)
            variable.Accumulation = null;
    }

    private FuzzyTerm ReadTerm(FuzzyVariable variable, bool isOutput)
    {
        Place place = tokens.Place;
        string name = tokens.Word("the term's name");
        if (variable.Terms.Exists(term => term.Name == name) || variable.Terms.Count == TermsMax)
        {
            throw new InputException(
                place,
                $"The term {Problem.Quote(name)} stands twice, or is one too many.",
                $"Use up to {TermsMax} different names."
            );
        }

        tokens.Expect(":=");
        if (tokens.Text == "(")
            return new FuzzyTerm(name, ReadPoints(), []);
        place = tokens.Place;
        string shape = tokens.IsNumber ? "CONSTANT" : tokens.Word("points, a number or a shape").ToUpperInvariant();
        List<double> parameters = [];
        for (; tokens.IsNumber && parameters.Count < PointsMax; tokens.Accept(","))
            parameters.Add(tokens.Number());
        return (shape, parameters) switch
        {
            ("CONSTANT", [var value]) => new FuzzyTerm(
                name,
                isOutput ? null : Membership.Polyline((value, 0), (value, 1), (value, 0)),
                [value]
            ),
            ("LINEAR", _) when isOutput && parameters.Count == inputs.Count + 1 => new FuzzyTerm(
                name,
                null,
                [.. parameters]
            ),
            _ => new FuzzyTerm(
                name,
                Membership.Named(shape, [.. parameters])
                    ?? throw new InputException(
                        place,
                        $"{Problem.Quote(shape)} with these {parameters.Count} numbers is not a term.",
                        "Use points, one number, TRIAN a b c or TRAPE a b c d in rising order, GAUSS mean deviation, "
                            + "GBELL or SIGM."
                    ),
                []
            ),
        };
    }

    private Membership ReadPoints()
    {
        List<(double X, double Y)> points = [];
        for (Place place = tokens.Place; tokens.Accept("("); tokens.Accept(","), place = tokens.Place)
        {
            double x = tokens.Number();
            tokens.Expect(",");
            points.Add((x, tokens.Number()));
            tokens.Expect(")");
            if (points[^1].Y is < 0 or > 1 || (points.Count > 1 && x < points[^2].X) || points.Count > PointsMax)
            {
                throw new InputException(
                    place,
                    "This point does not fit.",
                    $"List up to {PointsMax} points from left to right, with degrees from 0 to 1."
                );
            }
        }

        return Membership.Polyline([.. points]);
    }

    private (double, double)? ReadRange()
    {
        double Bound()
        {
            _ = tokens.Accept("-") || tokens.Accept("+");
            return tokens.Accept("INF") ? double.NaN : tokens.Number();
        }

        tokens.Expect(":=");
        Place place = tokens.Place;
        tokens.Expect("(");
        double min = Bound();
        tokens.Expect("..");
        double max = Bound();
        tokens.Expect(")");
        return min >= max ? throw new InputException(place, "The range is empty.", "Write the lower end first.")
            : min < max ? (min, max)
            : null;
    }

    private Defuzzifier ReadMethod()
    {
        tokens.Expect(":");
        if (!tokens.IsWord || !Enum.TryParse(tokens.Text, ignoreCase: true, out Defuzzifier method))
            throw tokens.Unexpected("COG, COGS, COGSS, COA, LM, RM or MM");
        tokens.Next();
        return method;
    }

    private void ReadDefault(FuzzyVariable variable)
    {
        tokens.Expect(":=");
        if (tokens.Upper != "NC" && !tokens.Accept("NAN"))
            variable.Default = tokens.Number();
        tokens.Accept("|");
        variable.KeepsPrevious |= tokens.Accept("NC");
    }

    private void ReadLocks(FuzzyVariable variable)
    {
        tokens.Expect(":");
        do
        {
            if (tokens.Accept("RANGE"))
            {
                variable.LocksRange = true;
            }
            else
            {
                variable.KeepsPrevious = tokens.Accept("PREVIOUS")
                    ? true
                    : throw tokens.Unexpected("RANGE or PREVIOUS");
            }
        } while (tokens.Accept("|"));
    }

    private static void Complete(FuzzyVariable output)
    {
        Membership[] shapes = [.. output.Terms.Select(term => term.Shape).OfType<Membership>()];
        output.Method =
            output.IsSugeno && output.Method is (null or Defuzzifier.Cog)
                ? Defuzzifier.Cogs
                : output.Method ?? Defuzzifier.Cog;
        if (
            shapes.Length != (output.Method is Defuzzifier.Cogs or Defuzzifier.Cogss ? 0 : output.Terms.Count)
            || output.Terms.Count == 0
        )
        {
            throw new InputException(
                output.Place,
                $"The terms of {Problem.Quote(output.Name)} do not fit its method.",
                "Use only numbers with COGS, or only shapes with the others."
            );
        }

        if (shapes.Length > 0)
            output.Range ??= (shapes.Min(shape => shape.From), shapes.Max(shape => shape.To));
    }
}

using System.Text.RegularExpressions;
using TankEdge.Core.Problems;

namespace TankEdge.Control.Rules;

/// <summary>Reads the arithmetic of an EXPRESSION line. The line's length bounds the size of the tree.</summary>
internal sealed partial class ExpressionParser(SwmmLine line, Definitions variables)
{
    public const int DepthMax = 32;

    // More than fits a line of SWMM.
    private const int SwmmDepthMax = 512;

    private static readonly Literal Zero = new(0);

    private static readonly Dictionary<string, Func<double, double>> Functions = new()
    {
        ["ABS"] = Math.Abs,
        ["SGN"] = x =>
            x > 0 ? 1
            : x < 0 ? -1
            : 0,
        ["STEP"] = x => x > 0 ? 1 : 0,
        ["SQRT"] = Math.Sqrt,
        ["LOG"] = Math.Log,
        ["LOG10"] = Math.Log10,
        ["EXP"] = Math.Exp,
        ["SIN"] = Math.Sin,
        ["COS"] = Math.Cos,
        ["TAN"] = Math.Tan,
        ["COT"] = x => 1 / Math.Tan(x),
        ["ASIN"] = Math.Asin,
        ["ACOS"] = Math.Acos,
        ["ATAN"] = Math.Atan,
        ["ACOT"] = x => (Math.PI / 2) - Math.Atan(x),
        ["SINH"] = Math.Sinh,
        ["COSH"] = Math.Cosh,
        ["TANH"] = Math.Tanh,
        ["COTH"] = x => 1 / Math.Tanh(x),
    };

    // Where mathematics has no answer, SWMM gives 0.
    private static readonly Dictionary<string, Func<double, double>> SwmmFunctions = new(Functions)
    {
        ["SQRT"] = x => x < 0 ? 0 : Math.Sqrt(x),
        ["LOG"] = x => x <= 0 ? 0 : Math.Log(x),
        ["LOG10"] = x => x == 0 ? 0 : Math.Log10(x),
        ["COT"] = x => x == 0 ? 0 : 1 / Math.Tan(x),
    };

    private readonly int depthMax = line.AsInSwmm ? SwmmDepthMax : DepthMax;
    private Match token = Token().Match(line.AsInSwmm ? line.Text.Replace('"', ' ') : line.Text, line.Offset);

    private Place Place => line.PlaceAt(token.Success ? token.Index : line.Text.Length);

    public Operand Parse()
    {
        Operand sum = ReadSum(1);

        // SWMM takes a word that it does not know for the end.
        bool isEnd = !token.Success || (line.AsInSwmm && PlainOperand() is null && token.Value is not ("(" or ")"));
        return isEnd ? sum : throw Unexpected("an operator");
    }

    [GeneratedRegex(@"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|\w+|\S")]
    private static partial Regex Token();

    private Operand ReadSum(int depth)
    {
        Operand sum = ReadProduct(depth);
        while (token.Value is "+" or "-")
            sum = new Calculation(Next() == "+" ? (a, b) => a + b : (a, b) => a - b, sum, ReadProduct(depth));
        return sum;
    }

    private Operand ReadProduct(int depth)
    {
        Operand product = ReadSigned(depth);
        while (token.Value is "*" or "/")
        {
            bool multiplies = Next() == "*";
            Operand factor = ReadSigned(depth);
            bool mayBeZero = factor is not (Literal { Value: not 0 } or Measure { Quantity: Quantity.MaxDepth });
            product = new Calculation(multiplies ? (a, b) => a * b : (a, b) => a / b, product, factor)
            {
                Doubtful = !multiplies && mayBeZero ? "/" : null,
            };
        }

        return product;
    }

    private Operand ReadSigned(int depth)
    {
        if (depth > depthMax)
            throw new InputException(Place, $"The expression nests more than {depthMax} levels deep.", "Simplify it.");

        // To SWMM the sign of a number belongs to it, so that -2^2 is a power of -2.
        if (line.AsInSwmm && token.Value == "-" && char.IsAsciiDigit(line.Text.ElementAtOrDefault(token.Index + 1)))
        {
            Next();
            return ReadPower(new Calculation((a, b) => a - b, Zero, ReadAtom(depth)), depth);
        }

        if (token.Value is "+" or "-")
        {
            return Next() == "+"
                ? ReadSigned(depth + 1)
                : new Calculation((a, b) => a - b, Zero, ReadSigned(depth + 1));
        }

        return ReadPower(ReadAtom(depth), depth);
    }

    private Operand ReadPower(Operand atom, int depth) =>
        token.Value == "^" && Next() == "^"
            ? new Calculation(
                line.AsInSwmm ? (a, b) => a <= 0 ? 0 : Math.Pow(a, b) : Math.Pow,
                atom,
                ReadSigned(depth + 1)
            )
            {
                Doubtful = atom is Literal { Value: > 0 } ? null : "^",
            }
            : atom;

    private Operand? PlainOperand() =>
        SwmmLine.ToNumber(token.Value, line.AsInSwmm ? double.MaxValue : SwmmLine.NumberMax) is { } number
            ? new Literal(number)
            : variables.Find(token.Value.ToUpperInvariant());

    private Operand ReadAtom(int depth)
    {
        string word = token.Value.ToUpperInvariant();
        if (word == "(")
            return ReadBracket(depth);
        Func<double, double>? function = (line.AsInSwmm ? SwmmFunctions : Functions).GetValueOrDefault(word);
        Operand? plain = line.AsInSwmm && function is not null ? null : PlainOperand();
        if (plain is null && function is null)
            throw Unexpected("a number, a function, or a VARIABLE defined above");
        Next();
        return plain
            ?? new Calculation((a, _) => function?.Invoke(a) ?? a, ReadBracket(depth), Zero)
            {
                Doubtful = word is "SQRT" or "LOG" or "LOG10" or "COT" or "COTH" or "ASIN" or "ACOS" ? word : null,
            };
    }

    private Operand ReadBracket(int depth)
    {
        _ = token.Value == "(" ? Next() : throw Unexpected("'('");
        Operand inner = ReadSum(depth + 1);
        _ = token.Value == ")" ? Next() : throw Unexpected("')'");
        return inner;
    }

    private string Next()
    {
        string value = token.Value;
        token = token.NextMatch();
        return value;
    }

    private InputException Unexpected(string expected) =>
        new(
            Place,
            token.Success ? $"{Problem.Quote(token.Value)} does not belong here." : "The line ends too early.",
            $"Expected {expected}."
        );
}

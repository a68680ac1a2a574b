using System.Globalization;
using System.Text.RegularExpressions;
using TankEdge.Core.Problems;

namespace TankEdge.Control.Rules;

/// <summary>One line of a SWMM file, read word by word. A fault throws, and costs only this line.</summary>
internal sealed partial class SwmmLine
{
    public const int LengthMax = 1024;

    private readonly Place start;
    private readonly MatchCollection words;
    private int next;

    public SwmmLine(string text, Place start)
    {
        Text = text.Split(';', 2)[0].TrimEnd();
        this.start = start;
        words = Word().Matches(Text);
    }

    /// <summary>The line without its comment.</summary>
    public string Text { get; }

    public bool IsAtEnd => next >= words.Count;

    /// <summary>The next word, in upper case; empty at the end.</summary>
    public string Peek => IsAtEnd ? "" : words[next].Value.Trim('"').ToUpperInvariant();

    public int Offset => IsAtEnd ? Text.Length : words[next].Index;

    public Place Place => PlaceAt(Offset);

    public Place PlaceAt(int offset) => start with { Column = start.Column + offset };

    /// <summary>The next word as it is written.</summary>
    public string Take(string expected) => IsAtEnd ? throw Unexpected(expected) : words[next++].Value.Trim('"');

    public string TakeId(string expected) => Take(expected).ToUpperInvariant();

    public bool Accept(string upperCase)
    {
        bool isIt = Peek == upperCase;
        next += isIt ? 1 : 0;
        return isIt;
    }

    public void Expect(string upperCase)
    {
        if (!Accept(upperCase))
            throw Unexpected($"'{upperCase}'");
    }

    public void ExpectEnd()
    {
        if (!IsAtEnd)
            throw Unexpected("the end of the line; each clause has a line of its own");
    }

    /// <param name="parse">Gives null for a word that it refuses.</param>
    public T Read<T>(string expected, Func<string, T?> parse)
        where T : struct
    {
        T value = parse(Peek) ?? throw Unexpected(expected);
        next++;
        return value;
    }

    public double Number() => Read("a number", ToNumber);

    public double Hours() => Read("decimal hours or H:MM:SS", word =>
        {
            double?[] parts = [.. word.Split(':').Select(ToNumber)];
            return parts.Length <= 3
                ? parts.Select((part, index) => part / Math.Pow(60, index)).Aggregate((sum, part) => sum + part)
                : null;
        });

    /// <summary>A date as month/day/year, in days since the year 1.</summary>
    public double Date() =>
        Read("a date as MM/DD/YYYY", word =>
            DateOnly.TryParseExact(
                word.Replace('-', '/'),
                ["M/d/yyyy", "MMM/d/yyyy"],
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out DateOnly date
            )
                ? (double?)date.DayNumber
                : null
        );

    public InputException Unexpected(string expected) =>
        new(
            Place,
            IsAtEnd ? "The line ends too early." : $"{Problem.Quote(words[next].Value)} does not belong here.",
            $"Expected {expected}."
        );

    public static double? ToNumber(string word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && Math.Abs(number) <= 1e12
            ? number
            : null;

    [GeneratedRegex(
        """
            "[^"]*"|<>|<=|>=|[<>=]|[^\s<>=]+
            """
    )]
    private static partial Regex Word();
}

using System.Globalization;
using System.Text.RegularExpressions;
using TankEdge.Core.Problems;

namespace TankEdge.Control.Rules;

/// <summary>One line of a SWMM file, read word by word. A fault throws, and costs only this line.</summary>
internal sealed partial class SwmmLine
{
    public const int LengthMax = 1024;
    public const double NumberMax = 1e12;

    // SWMM passes over the rest of a line.
    private const int SwmmWordsMax = 40;

    private readonly Place start;
    private readonly MatchCollection words;
    private int next;

    public SwmmLine(string text, Place start, bool asInSwmm = false)
    {
        Text = text.Split(';', 2)[0].TrimEnd();
        this.start = start;
        AsInSwmm = asInSwmm;
        if (asInSwmm && SwmmWord().Matches(Text).ElementAtOrDefault(SwmmWordsMax) is { } surplus)
            Text = Text[..surplus.Index];
        words = (asInSwmm ? SwmmWord() : Word()).Matches(Text);
    }

    /// <summary>
    /// True if only white space parts the words, and a keyword counts for any word that starts with it.
    /// </summary>
    public bool AsInSwmm { get; }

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

    /// <summary>Takes all the words that are left, in upper case.</summary>
    public string[] Rest() => [.. Enumerable.Range(0, Math.Max(words.Count - next, 0)).Select(_ => TakeId(""))];

    public bool Is(string upperCase) =>
        AsInSwmm ? Peek.StartsWith(upperCase, StringComparison.Ordinal) : Peek == upperCase;

    /// <summary>The first of some keywords that the next word counts for, without taking it.</summary>
    public string? Which(params IEnumerable<string> keywords) => keywords.FirstOrDefault(Is);

    public bool Accept(string upperCase)
    {
        bool isIt = Is(upperCase);
        next += isIt ? 1 : 0;
        return isIt;
    }

    public void Expect(string upperCase)
    {
        if (!Accept(upperCase))
            throw Unexpected($"'{upperCase}'");
    }

    /// <summary>SWMM never looks at the word where '=' belongs, so that 'IS' and 'TO' do as well.</summary>
    public void ExpectEquals()
    {
        if (AsInSwmm)
            Take("'='");
        else
            Expect("=");
    }

    /// <summary>SWMM passes over further words, unless they start another clause.</summary>
    public void ExpectEnd()
    {
        if (AsInSwmm ? Which(RuleParser.Keywords) is not null : !IsAtEnd)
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

    public double Number() => Read("a number", word => ToNumber(word, AsInSwmm ? double.MaxValue : NumberMax));

    public double Hours() => Read("decimal hours or H:MM:SS", word =>
        {
            string time = AsInSwmm && ToNumber(word) is null ? LeadingTime().Match(word).Value : word;
            double?[] parts = [.. time.Split(':').Select(part => ToNumber(part))];
            return parts.Length <= 3
                ? parts.Select((part, index) => part / Math.Pow(60, index)).Aggregate((sum, part) => sum + part)
                : null;
        });

    /// <summary>A date as month/day/year, in days since the year 1.</summary>
    public double Date() =>
        Read("a date as MM/DD/YYYY", word =>
            DateOnly.TryParseExact(
                AsInSwmm && LeadingDate().Match(word) is { Success: true, Groups: var parts }
                    ? $"{parts[1]}/{parts[2]}/{parts[3].Value.PadLeft(4, '0')}"
                    : word.Replace('-', '/'),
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

    public static double? ToNumber(string word, double max = NumberMax) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && Math.Abs(number) <= max
            ? number
            : null;

    [GeneratedRegex(
        """
            "[^"]*"|<>|<=|>=|[<>=]|[^\s<>=]+
            """
    )]
    private static partial Regex Word();

    [GeneratedRegex(
        """
            "[^"]*"?|\S+
            """
    )]
    private static partial Regex SwmmWord();

    [GeneratedRegex("^[0-9]+(:[0-9]+){0,2}")]
    private static partial Regex LeadingTime();

    [GeneratedRegex("^([0-9]+|[A-Z]{3})[^0-9]([0-9]+)[^0-9]([0-9]+)")]
    private static partial Regex LeadingDate();
}

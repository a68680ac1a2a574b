using System.Globalization;
using System.Text.RegularExpressions;
using TankEdge.Core.Problems;

namespace TankEdge.Control.Fuzzy;

/// <summary>
/// The words, numbers and signs of an FCL text, one at a time. Letter case and comments do not count.
/// </summary>
internal sealed partial class FclTokens
{
    private readonly string text;
    private readonly Place start;
    private int position;
    private int tokenStart;
    private int previousEnd;
    private int line;
    private int lineStart;

    public FclTokens(string text, Place start)
    {
        this.text = text;
        this.start = start;
        Next();
    }

    /// <summary>The present token as it is written; empty at the end.</summary>
    public string Text { get; private set; } = "";

    public string Upper { get; private set; } = "";

    public Place Place { get; private set; }

    public int Offset => tokenStart;

    public bool IsWord => Text.Length > 0 && (char.IsLetter(Text[0]) || Text[0] == '_');

    public bool IsNumber =>
        !IsWord && double.TryParse(Text, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number);

    /// <summary>The text from an offset to the end of the previous token, on one line.</summary>
    public string Since(int offset) =>
        string.Join(' ', text[offset..previousEnd].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>Moves on, and returns the token that was the present one.</summary>
    public string Next()
    {
        string previous = Text;
        previousEnd = position;
        SkipBlanks();
        tokenStart = position;
        position += position < text.Length ? Math.Max(Token().Match(text, position).Length, 1) : 0;
        Text = text[tokenStart..position];
        Upper = Text.ToUpperInvariant();
        return previous;
    }

    public bool Accept(string upperCase)
    {
        bool isIt = Upper == upperCase;
        if (isIt)
            Next();
        return isIt;
    }

    public void Expect(string upperCase)
    {
        if (!Accept(upperCase))
            throw Unexpected($"'{upperCase}'");
    }

    public string Word(string what) => IsWord ? Next() : throw Unexpected(what);

    public double Number()
    {
        if (!IsNumber)
            throw Unexpected("a number");
        double number = double.Parse(Text, CultureInfo.InvariantCulture);
        if (Math.Abs(number) > 1e12)
            throw new InputException(Place, "The number is too large.", "Keep within 1e12.");
        Next();
        return number;
    }

    public InputException Unexpected(string expected) =>
        new(
            Place,
            Text.Length == 0 ? "The file ends too early." : $"{Problem.Quote(Text)} does not belong here.",
            $"Expected {expected}."
        );

    [GeneratedRegex(
        @"\G(?::=|\.\.|[-+]?(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[\p{L}_][\p{L}0-9_]*)"
    )]
    private static partial Regex Token();

    private void SkipBlanks()
    {
        while (true)
        {
            Place = new Place(start.File, start.Line + line, start.Column + position - lineStart);
            ReadOnlySpan<char> rest = text.AsSpan(position);
            int length = rest switch
            {
                ['(', '*', ..] => CommentLength(rest, "*)"),
                ['/', '*', ..] => CommentLength(rest, "*/"),
                ['/', '/', ..] or ['#', ..] => rest.Contains('\n') ? rest.IndexOf('\n') : rest.Length,
                [var letter, ..] when char.IsWhiteSpace(letter) => 1,
                _ => 0,
            };
            if (length == 0)
                return;
            if (rest[..length].LastIndexOf('\n') is >= 0 and var lastBreak)
            {
                line = line + rest[..length].Count('\n');
                lineStart = position + lastBreak + 1;
            }
            position += length;
        }
    }

    private int CommentLength(ReadOnlySpan<char> rest, string end) =>
        rest[2..].IndexOf(end) is >= 0 and var found
            ? found + 4
            : throw new InputException(Place, "This comment is never closed.", $"End it with '{end}'.");
}

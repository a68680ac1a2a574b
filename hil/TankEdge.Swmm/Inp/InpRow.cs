using System.Globalization;
using TankEdge.Core.Problems;

namespace TankEdge.Swmm.Inp;

/// <summary>The words of one line of an .inp file. The first is usually an element's name.</summary>
internal sealed record InpRow(string[] Words, Place Place)
{
    // A model may write 1e30 for "no limit". Products of this much still fit a double.
    private const double NumberMax = 1e12;

    // To SWMM all other white space, such as a space that does not break, is part of a name.
    private const string Separators = " \t\r\n";

    public string Name => Words[0];

    /// <summary>Splits at spaces and tabs outside double quotes, up to a semicolon.</summary>
    public static InpRow Split(ReadOnlySpan<char> line, Place place)
    {
        List<string> words = [];
        line = line.IndexOf(';') is >= 0 and var comment ? line[..comment] : line;
        while ((line = line.TrimStart(Separators)).Length > 0)
        {
            bool isQuoted = line[0] == '"';
            line = isQuoted ? line[1..] : line;
            int end = 0;
            while (end < line.Length && !(isQuoted ? line[end] == '"' : Separators.Contains(line[end])))
                end++;
            words.Add(line[..end].ToString());
            line = line[Math.Min(end + 1, line.Length)..];
        }

        return new InpRow([.. words], place);
    }

    /// <summary>The words as a line that splits into them again.</summary>
    public static string LineOf(IEnumerable<string> words) =>
        string.Join(' ', words.Select(word => word.Length == 0 || word.Any(char.IsWhiteSpace) ? $"\"{word}\"" : word));

    public static double? ToNumber(string word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? Math.Clamp(number, -NumberMax, NumberMax)
            : null;

    /// <summary>In upper case; empty beyond the end.</summary>
    public string Keyword(int index) => index < Words.Length ? Words[index].ToUpperInvariant() : "";

    /// <summary>As SWMM matches a keyword: a word may go on after it.</summary>
    public bool Says(int index, string keyword) => Keyword(index).StartsWith(keyword, StringComparison.Ordinal);

    /// <summary>The place of the first keyword that a word begins with.</summary>
    /// <exception cref="InputException">It begins with none.</exception>
    public int Choice(int index, string what, params string[] keywords) =>
        Array.FindIndex(keywords, keyword => Says(index, keyword)) is >= 0 and var place
            ? place
            : throw Unknown(index, what, $"{string.Join(", ", keywords[..^1])} or {keywords[^1]}");

    public string Word(int index, string what) =>
        index < Words.Length ? Words[index] : throw Refuse($"The line ends before its {what}.", "Complete it.");

    /// <param name="usual">Stands in for a word that is left out or is an asterisk.</param>
    public double Number(int index, string what, double? usual = null) =>
        usual is { } value && Keyword(index) is "" or "*"
            ? value
            : ToNumber(Word(index, what))
                ?? throw Refuse(
                    $"Its {what}, {Problem.Quote(Words[index])}, is not a number.",
                    "Write one with a decimal point."
                );

    public double NotNegative(int index, string what, double? usual = null) =>
        Number(index, what, usual) is >= 0 and var value
            ? value
            : throw Refuse($"Its {what} is negative.", "Correct it.");

    public double Positive(int index, string what) =>
        Number(index, what) is >= 1e-9 and var value
            ? value
            : throw Refuse($"Its {what} is not above zero.", "Correct it.");

    /// <summary>Reads decimal hours or H:MM:SS.</summary>
    public double Seconds(int index, string what)
    {
        double?[] parts = [.. Word(index, what).Split(':').Select(ToNumber)];
        return parts.Length <= 3 && parts.All(part => part is >= 0 and < 1e6)
            ? Math.Round(parts.Select((part, place) => part * 3600 / Math.Pow(60, place)).Sum() ?? 0)
            : throw Refuse(
                $"Its {what}, {Problem.Quote(Words[index])}, is not a time.",
                "Write decimal hours or H:MM:SS."
            );
    }

    /// <summary>As in SWMM, a year of two digits lies in the first century.</summary>
    public DateTime Date(int index) =>
        DateTime.TryParseExact(
            Word(index, "date").Split('/', '-') is [var month, var day, var year]
                ? $"{month}/{day}/{year.PadLeft(4, '0')}"
                : "",
            ["M/d/yyyy", "MMM/d/yyyy"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateTime date
        )
        && date.Year < 9000
            ? date
            : throw Refuse($"{Problem.Quote(Words[index])} is not a date.", "Write it as MM/DD/YYYY.");

    public InputException Unknown(int index, string what, string choices) =>
        Refuse($"{Problem.Quote(Word(index, what))} is no {what} of SWMM 5.", $"Use {choices}.");

    public InputException Refuse(string cause, string cure) => new(Place, $"{Problem.Quote(Name)}: {cause}", cure);
}

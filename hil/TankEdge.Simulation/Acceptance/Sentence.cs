using System.Text.RegularExpressions;
using TankEdge.Core.Problems;
using TankEdge.Files;

namespace TankEdge.Simulation.Acceptance;

internal readonly record struct Word(string Text, int Column)
{
    public bool Is(string keyword) => Text.Equals(keyword, StringComparison.OrdinalIgnoreCase);
}

/// <summary>One statement of a script. It ends at a semicolon or with its line.</summary>
/// <param name="Words">Without "the", possessive endings and punctuation; a number is apart from its unit.</param>
internal sealed partial record Sentence(Place Place, string Text, Word[] Words)
{
    public const int CountMax = 1000;
    public const int LengthMax = 1000;

    /// <summary>All that follows the first word, as it was typed: a file's name.</summary>
    public string Rest => FirstWord().Replace(Text, "").Trim('"', '\'', '“', '”');

    public Place PlaceOf(int word) =>
        Place with
        {
            Column = word < Words.Length ? Words[word].Column : Place.Column + Text.Length,
        };

    /// <exception cref="InputException">A limit is passed.</exception>
    public static IEnumerable<Sentence> In(SourceFile file)
    {
        int count = 0;
        foreach ((int index, string line) in file.Text.Split('\n').Index())
        {
            foreach (Match statement in Statement().Matches(Comment().Replace(line, "")))
            {
                Place place = new(file.Name, index + 1, statement.Index + 1);
                if (statement.Length > LengthMax)
                {
                    throw new InputException(
                        place,
                        $"The sentence is longer than the limit of {LengthMax} characters.",
                        "Start each on its own line."
                    );
                }

                if (++count > CountMax)
                {
                    throw new InputException(
                        place,
                        $"The script has more than the limit of {CountMax} sentences.",
                        "Split it."
                    );
                }

                Word[] words = [.. WordsOf(statement.Value, place.Column)];
                if (words.Length > 0)
                    yield return new Sentence(place, statement.Value.TrimEnd(), words);
            }
        }
    }

    private static IEnumerable<Word> WordsOf(string text, int column)
    {
        foreach (Match token in Token().Matches(text))
        {
            Word word = new(Ending().Replace(token.Value, ""), column + token.Index);
            if (NumberAndUnit().Match(word.Text) is { Success: true, Groups: [_, var number, var unit] })
            {
                yield return word with
                {
                    Text = number.Value,
                };
                yield return new Word(unit.Value, word.Column + unit.Index);
            }
            else if (word.Text.Length > 0 && !word.Is("the"))
            {
                yield return word;
            }
        }
    }

    [GeneratedRegex(@"(?<!\S)#.*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"[^;\s][^;]*")]
    private static partial Regex Statement();

    [GeneratedRegex(@"\S+")]
    private static partial Regex Token();

    [GeneratedRegex(@"^[^\s:]+\s*:?\s*")]
    private static partial Regex FirstWord();

    [GeneratedRegex("(['’][sS])?[.,:]?$")]
    private static partial Regex Ending();

    [GeneratedRegex(
        "^([0-9.,]+)(%|s|min|h|d|mm|m|m3|m³|ha|l/s|mg/l)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NumberAndUnit();
}

using System.Collections.Immutable;
using System.Globalization;
using System.Text.RegularExpressions;
using TankEdge.Core.Problems;

namespace TankEdge.Simulation.Acceptance;

/// <summary>
/// Matches one sentence against patterns, and remembers how far the best came, for the message. A pattern is a row of
/// terms: <c>word</c>, <c>one|other</c> or a <c>SLOT</c> in capitals. A question mark makes a term optional.
/// </summary>
/// <param name="names">For each slot that stands for a name, the names.</param>
internal sealed partial class Phrase(Sentence sentence, IReadOnlyDictionary<string, string[]>? names = null)
{
    private const double NumberMax = 1e9;

    private static readonly (string Unit, double Factor)[] Spans =
    [
        ("s", 1),
        ("second", 1),
        ("seconds", 1),
        ("min", 60),
        ("minute", 60),
        ("minutes", 60),
        ("h", 3600),
        ("hour", 3600),
        ("hours", 3600),
        ("d", 86400),
        ("day", 86400),
        ("days", 86400),
    ];

    private static readonly Dictionary<string, (string Unit, double Factor)[]> Units = new()
    {
        ["SPAN"] = Spans,
        ["LASTING"] = Spans,
        ["SHARE"] = [("%", 0.01), ("percent", 0.01)],
        ["FLOW"] = [("L/s", 0.001)],
        ["DEPTH"] = [("mm", 1)],
        ["AREA"] = [("ha", 10_000)],
    };

    private readonly List<string> wanted = [];
    private int reached;

    /// <summary>
    /// What was found, by slot; a keyword stands under the first of its choices. Null if the sentence differs.
    /// </summary>
    public Slots? Match(string pattern) =>
        Match(pattern.Split(' ', StringSplitOptions.RemoveEmptyEntries), 0, ImmutableDictionary<string, object>.Empty)
            is { } found
            ? new Slots(found)
            : null;

    /// <summary>Why nothing has matched.</summary>
    public InputException Mismatch()
    {
        string choice = wanted.Distinct().Take(40).ToArray() is [_, _, ..] all
            ? $"Expected one of: {string.Join(", ", all)}."
            : $"Expected {wanted[0]}.";
        if (reached >= sentence.Words.Length)
        {
            return new InputException(
                sentence.PlaceOf(reached),
                $"The sentence ends too early, after {Problem.Quote(sentence.Words[^1].Text)}.",
                choice
            );
        }

        string word = sentence.Words[reached].Text;
        return new InputException(
            sentence.PlaceOf(reached),
            $"{Problem.Quote(word)} is not understood here.",
            Spelling.Nearest(word, wanted) is { } near ? $"Did you mean '{near}'?" : choice
        );
    }

    private ImmutableDictionary<string, object>? Match(
        ReadOnlySpan<string> terms,
        int at,
        ImmutableDictionary<string, object> found
    )
    {
        if (terms.IsEmpty)
        {
            if (at == sentence.Words.Length)
                return found;
            Want(at, "the end of the sentence");
            return null;
        }

        string term = terms[0].TrimEnd('?');
        if (
            Take(term, at) is var (value, count)
            && Match(terms[1..], at + count, found.SetItem(term.Split('|')[0], value)) is { } whole
        )
        {
            return whole;
        }

        return terms[0].EndsWith('?') ? Match(terms[1..], at, found) : null;
    }

    private (object Value, int Words)? Take(string term, int at)
    {
        string text = at < sentence.Words.Length ? sentence.Words[at].Text : "";
        if (term is "START" or "END")
            return TimeOf(text) is { } timeS ? (timeS, 1) : Want(at, "a time such as 01:30");
        if (term is "PUMP" or "COUNT" or "SEED")
        {
            return
                long.TryParse(
                    text,
                    term == "SEED" ? NumberStyles.AllowLeadingSign : NumberStyles.None,
                    CultureInfo.InvariantCulture,
                    out long whole
                ) && whole is > -(1L << 53) and < 1L << 53
                ? ((double)whole, 1)
                : Want(at, "a whole number");
        }

        if (term == "VALUE")
        {
            const NumberStyles Signed = NumberStyles.AllowDecimalPoint | NumberStyles.AllowLeadingSign;
            return
                double.TryParse(text, Signed, CultureInfo.InvariantCulture, out double value)
                && Math.Abs(value) <= NumberMax
                ? (value, 1)
                : Want(at, "a number such as 2 or -0.5");
        }

        if (term is "LOW" or "HIGH" || Units.ContainsKey(term))
        {
            if (
                !double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double number)
                || number is not (>= 0 and <= NumberMax)
            )
            {
                return Want(at, "a number such as 2 or 0.5");
            }

            if (!Units.TryGetValue(term, out var units))
                return (number, 1);
            return OneOf([.. units.Select(unit => unit.Unit)], at + 1) is (string name, _)
                ? (number * units.First(unit => unit.Unit == name).Factor, 2)
                : null;
        }

        // A tank may be called NOT. Only its exact spelling names it, so that "expect not safe" keeps its sense.
        string[] choices = names?.GetValueOrDefault(term) ?? term.Split('|');
        bool isDenial = text.ToUpperInvariant() is "NO" or "NOT" or "NEVER" && !choices.Contains(text);
        return term is "TANK" or "OUTLET" && isDenial ? null : OneOf(choices, at);
    }

    private (object Value, int Words)? OneOf(IReadOnlyList<string> choices, int at)
    {
        Word word = at < sentence.Words.Length ? sentence.Words[at] : new Word("", 0);
        return (choices.Contains(word.Text) ? word.Text : choices.FirstOrDefault(word.Is)) is { } choice
            ? (choice, 1)
            : Want(at, choices);
    }

    private (object Value, int Words)? Want(int at, params IEnumerable<string> choices)
    {
        if (!choices.Any())
            return null;
        if (at > reached)
            wanted.Clear();
        if (at >= reached)
            wanted.AddRange(choices);
        reached = Math.Max(reached, at);
        return null;
    }

    private static double? TimeOf(string text) =>
        Time().IsMatch(text)
            ? text.Split(':')
                .Index()
                .Sum(part => int.Parse(part.Item, CultureInfo.InvariantCulture) * Math.Pow(60, 2 - part.Index))
            : null;

    [GeneratedRegex("^[0-9]{1,3}(:[0-5][0-9]){1,2}$")]
    private static partial Regex Time();
}

/// <summary>What a sentence gave for the terms of a pattern. Quantities are in SI, but for rain in mm.</summary>
internal sealed class Slots(IReadOnlyDictionary<string, object> found)
{
    public double this[string slot] => (double)found[slot];

    public bool Has(string term) => found.ContainsKey(term);

    public double? Number(string slot) => found.GetValueOrDefault(slot) as double?;

    public string? Text(string term) => found.GetValueOrDefault(term) as string;

    public T Choice<T>(string slot)
        where T : struct, Enum =>
        Enum.Parse<T>(((string)found[slot]).Replace("-", "", StringComparison.Ordinal), ignoreCase: true);
}

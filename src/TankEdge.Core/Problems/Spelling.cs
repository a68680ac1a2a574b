namespace TankEdge.Core.Problems;

/// <summary>Finds what a mistyped word was meant to be.</summary>
public static class Spelling
{
    private const int ListedMax = 24;

    /// <summary>The known word within two slips of the typed one, or null.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known) =>
        typed.Length > 64
            ? null
            : known
                .Select(word => (Word: word, Slips: Slips(typed.ToUpperInvariant(), word.ToUpperInvariant())))
                .Where(match => match.Slips <= Math.Min(2, match.Word.Length / 3))
                .OrderBy(match => match.Slips)
                .Select(match => match.Word)
                .FirstOrDefault();

    /// <summary>A cure for an unknown word: the likely one, or else the choice.</summary>
    public static string Suggest(string typed, IEnumerable<string> known)
    {
        string[] words = [.. known];
        if (Nearest(typed, words) is { } word)
            return $"Did you mean '{word}'?";
        return words.Length == 0
            ? "None is defined; add it first."
            : $"Use one of: {string.Join(", ", words.Take(ListedMax))}{(words.Length > ListedMax ? ", ..." : ".")}";
    }

    // Levenshtein's distance.
    private static int Slips(string first, string second)
    {
        int[] row = [.. Enumerable.Range(0, second.Length + 1)];
        foreach (char letter in first)
        {
            int diagonal = row[0]++;
            for (int column = 1; column <= second.Length; column++)
            {
                int replaced = diagonal + (letter == second[column - 1] ? 0 : 1);
                diagonal = row[column];
                row[column] = Math.Min(replaced, Math.Min(row[column], row[column - 1]) + 1);
            }
        }

        return row[^1];
    }
}

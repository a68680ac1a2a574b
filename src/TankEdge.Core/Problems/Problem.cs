namespace TankEdge.Core.Problems;

/// <summary>A position in a user's file. Line and column count from 1; 0 means the file as a whole.</summary>
public readonly record struct Place(string File, int Line = 0, int Column = 0)
{
    public override string ToString() =>
        Line == 0 ? File
        : Column == 0 ? $"{File}:{Line}"
        : $"{File}:{Line}:{Column}";
}

/// <summary>Something wrong with a user's input: where it is, why it is wrong, and what to do.</summary>
public sealed record Problem(Place Place, string Cause, string Cure, bool IsWarning = false)
{
    /// <summary>Users' text in quotes, cut short and without control characters, for use in a message.</summary>
    public static string Quote(string text)
    {
        string shown = text.Length > 60 ? text[..57] + "..." : text;
        return $"'{string.Concat(shown.Select(letter => char.IsControl(letter) ? '?' : letter))}'";
    }

    public override string ToString() => $"{Place}: {(IsWarning ? "warning" : "error")}: {Cause} {Cure}".TrimEnd();
}

namespace TankEdge.Swmm.Inp;

/// <summary>Reads the words of a model that choose among a few meanings.</summary>
internal static class Keywords
{
    /// <summary>The place of the first keyword that a word begins with.</summary>
    /// <exception cref="Core.Problems.InputException">It begins with none.</exception>
    public static int Choice(this InpRow row, int index, string what, params string[] keywords) =>
        Array.FindIndex(keywords, keyword => row.Says(index, keyword)) is >= 0 and var place
            ? place
            : throw row.Unknown(index, what, $"{string.Join(", ", keywords[..^1])} or {keywords[^1]}");

    public static bool IsOn(this InpFile file, string option) => file.Option(option)?.Says(1, "YES") ?? false;
}

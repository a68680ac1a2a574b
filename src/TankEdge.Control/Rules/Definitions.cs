namespace TankEdge.Control.Rules;

/// <summary>The variables, or the expressions, that a rule file has defined so far.</summary>
internal sealed class Definitions(bool asInSwmm)
{
    // SWMM keeps no more of a name.
    private const int SwmmNameMax = 32;

    private readonly OrderedDictionary<string, Operand> byName = [];

    public bool Contains(string name) => byName.ContainsKey(name);

    public void Add(string name, Operand operand) =>
        byName.TryAdd(asInSwmm && name.Length > SwmmNameMax ? name[..SwmmNameMax] : name, operand);

    /// <summary>What a word in upper case stands for. SWMM takes the earliest name that the word starts with.</summary>
    public Operand? Find(string word) =>
        (asInSwmm ? SwmmNameFor(word) : word) is { } name ? byName.GetValueOrDefault(name) : null;

    /// <summary>The name that SWMM takes a word for.</summary>
    public string? SwmmNameFor(string word) =>
        byName.Keys.FirstOrDefault(name => name.Length > 0 && word.StartsWith(name, StringComparison.Ordinal));

    public string? StartingWith(string start) =>
        byName.Keys.FirstOrDefault(name => name.StartsWith(start, StringComparison.Ordinal));

    /// <summary>Takes the line's next word if it is one of the names.</summary>
    public Operand? Accept(SwmmLine line) => Find(line.Peek) is { } found && line.Accept(line.Peek) ? found : null;
}

using TankEdge.Core.Problems;

namespace TankEdge.Swmm;

/// <summary>
/// What an import left out or simplified: one sentence for each kind, with the elements that it concerns.
/// </summary>
internal sealed class Notes
{
    private const int NamedMax = 12;

    private readonly OrderedDictionary<string, OrderedDictionary<string, bool>> namesByNote = [];

    public IReadOnlyList<string> All => [.. namesByNote.Select(note => Sentence(note.Key, note.Value.Keys))];

    /// <param name="note">Without its full stop.</param>
    public void Add(string note, string? name = null)
    {
        namesByNote.TryAdd(note, []);
        if (name is not null)
            namesByNote[note].TryAdd(name, true);
    }

    private static string Sentence(string note, IReadOnlyCollection<string> names)
    {
        string more = names.Count > NamedMax ? $" and {names.Count - NamedMax} more" : "";
        return names.Count == 0
            ? $"{note}."
            : $"{note}: {string.Join(", ", names.Take(NamedMax).Select(Problem.Quote))}{more}.";
    }
}

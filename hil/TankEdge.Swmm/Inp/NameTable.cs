using TankEdge.Core.Problems;

namespace TankEdge.Swmm.Inp;

/// <summary>
/// Elements of one kind by name. SWMM ignores case; where two names differ in nothing else, the exact one wins.
/// </summary>
internal sealed class NameTable<T>(string kind)
    where T : class
{
    private readonly OrderedDictionary<string, T> exact = [];
    private readonly Dictionary<string, T> inAnyCase = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>In the order in which they were added.</summary>
    public IReadOnlyList<T> All => exact.Values;

    public void Add(InpRow row, T element)
    {
        if (!exact.TryAdd(row.Name, element))
            throw row.Refuse($"Another {kind} has this name.", "Rename one.");
        inAnyCase.TryAdd(row.Name, element);

        // The reader of scenarios turns a space that does not break into a plain one.
        inAnyCase.TryAdd(row.Name.Replace('\u00a0', ' '), element);
    }

    public T? Find(string name) => exact.GetValueOrDefault(name) ?? inAnyCase.GetValueOrDefault(name);

    /// <summary>The element that a word of a row names.</summary>
    public T NamedBy(InpRow row, int index) =>
        Find(row.Word(index, kind))
        ?? throw row.Refuse(
            $"There is no {kind} {Problem.Quote(row.Words[index])}.",
            Spelling.Suggest(row.Words[index], exact.Keys.Take(1000))
        );
}

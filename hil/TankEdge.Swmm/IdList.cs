using System.Text;
using TankEdge.Core;

namespace TankEdge.Swmm;

/// <summary>Turns a model's names into valid ids that differ even where case is ignored.</summary>
internal sealed class IdList
{
    // Leaves room for a number, and keeps a site file's name within what file systems take.
    private const int StemMax = Identifier.LengthMax - 8;

    private readonly HashSet<string> taken;
    private readonly Dictionary<string, int> repeats = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> kept = [];
    private readonly Notes notes;

    /// <param name="names">All that will be asked for. Those that are ids already have the first claim on them.</param>
    public IdList(Notes notes, IEnumerable<string> names, params string[] reserved)
    {
        this.notes = notes;
        taken = new HashSet<string>(reserved, StringComparer.OrdinalIgnoreCase);
        kept.UnionWith(names.Where(name => Identifier.IsValid(name) && taken.Add(name)));
    }

    public static string Clean(string name)
    {
        StringBuilder id = new();
        foreach (char letter in name.SkipWhile(letter => !char.IsLetterOrDigit(letter)).Take(StemMax))
            id.Append(char.IsLetterOrDigit(letter) || letter is '-' or '.' ? letter : '_');
        return id.Length > 0 ? id.ToString() : "unnamed";
    }

    public string Take(string name)
    {
        if (kept.Remove(name))
            return name;
        string stem = Clean(name);
        string id = stem;
        while (!taken.Add(id))
            id = $"{stem}-{repeats[stem] = repeats.GetValueOrDefault(stem, 1) + 1}";
        if (id != name)
            notes.Add("Names that are not valid or distinct ids were changed", $"{name} to {id}");
        return id;
    }
}

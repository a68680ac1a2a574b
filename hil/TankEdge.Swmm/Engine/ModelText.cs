using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Engine;

/// <summary>A row that names a file for SWMM to read.</summary>
/// <param name="Index">The word that is the file's name.</param>
internal sealed record NamedFile(string Section, InpRow Row, int Index)
{
    public string Name => Row.Words[Index];
}

/// <summary>
/// The lines of an .inp file, to be rewritten. Each keeps its number, so that SWMM's messages about a copy hold for
/// the original.
/// </summary>
internal sealed class ModelText
{
    private readonly SourceFile source;
    private readonly string[] lines;
    private readonly List<string> appended = [];
    private readonly List<(string Heading, List<int> Lines)> sections = [];

    public ModelText(SourceFile source)
    {
        this.source = source;
        lines = source.Text.Split('\n');
        for (int index = 0; index < lines.Length; index++)
        {
            ReadOnlySpan<char> line = lines[index].AsSpan().Trim();
            if (line is ['[', .. var heading])
                sections.Add((heading.Trim().ToString(), []));
            else if (line is not ([] or [';', ..]) && sections.Count > 0)
                sections[^1].Lines.Add(index);
        }
    }

    public IEnumerable<string> Lines => lines.Concat(appended);

    /// <summary>The rain, series, climate and interface files that the model reads.</summary>
    public IEnumerable<NamedFile> Inputs =>
        Naming("RAINGAGE", 4, "FILE", 5)
            .Concat(Naming("TIMESERIES", 1, "FILE", 2))
            .Concat(Naming("TEMPERATURE", 0, "FILE", 1))
            .Concat(Naming("FILE", 0, "USE", 2));

    /// <summary>The text of a model for a copy in another folder, from where it reads the same files.</summary>
    public static string Relocated(SourceFile model, string folder)
    {
        ModelText text = new(model);
        foreach (NamedFile input in text.Inputs)
        {
            string path = text.PathOf(input);
            if (path == input.Name || (IsAbsolute(input.Name) && !File.Exists(path)))
                continue;
            string name = Path.GetRelativePath(Path.GetFullPath(Path.Combine(folder, ".")), path).Replace('\\', '/');
            if (name != input.Name)
                text.Replace(input.Row, input.Index, name);
        }

        return string.Join('\n', text.lines);
    }

    /// <summary>The rows as they now stand.</summary>
    /// <param name="section">The first letters of its heading.</param>
    public IEnumerable<InpRow> Rows(string section) =>
        sections
            .Where(part => part.Heading.StartsWith(section, StringComparison.OrdinalIgnoreCase))
            .SelectMany(part => part.Lines)
            .Select(index => InpRow.Split(lines[index], new Place(source.Name, index + 1)))
            .Where(row => row.Words.Length > 0);

    /// <summary>Gives a row other words, or with none removes it.</summary>
    public void Replace(InpRow row, params IEnumerable<string> words) =>
        lines[row.Place.Line - 1] = InpRow.LineOf(words);

    public void Replace(InpRow row, int index, string word) =>
        Replace(row, [.. row.Words[..index], word, .. row.Words[(index + 1)..]]);

    /// <summary>Adds lines at the end, where <see cref="Rows"/> does not see them.</summary>
    public void Append(params IEnumerable<string> more) => appended.AddRange(more);

    public string PathOf(NamedFile input) =>
        InpFile.PathOf(Path.GetFullPath(Path.Combine(source.Folder, ".")), input.Name);

    private static bool IsAbsolute(string name) => name is ['/' or '\\', ..] or [_, ':', ..];

    private IEnumerable<NamedFile> Naming(string section, int keywordIndex, string keyword, int nameIndex) =>
        Rows(section)
            .Where(row => row.Says(keywordIndex, keyword) && row.Words.Length > nameIndex)
            .Select(row => new NamedFile(section, row, nameIndex));
}

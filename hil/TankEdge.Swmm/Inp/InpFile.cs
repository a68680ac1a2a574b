using TankEdge.Core.Problems;
using TankEdge.Files;

namespace TankEdge.Swmm.Inp;

/// <summary>
/// The rows of an .inp file by section. As in SWMM, a heading counts by its first letters, in any case.
/// </summary>
internal sealed class InpFile
{
    public const int BytesMax = 128 << 20;
    public const int RowsMax = 2_000_000;
    public const int LineLengthMax = 4096;

    private static readonly string[] Read =
    [
        "OPTION",
        "EVAP",
        "RAINGAGE",
        "SUBCATCHMENT",
        "SUBAREA",
        "JUNC",
        "OUTFALL",
        "STORAGE",
        "DIVIDER",
        "CONDUIT",
        "PUMP",
        "ORIFICE",
        "WEIR",
        "OUTLET",
        "XSECT",
        "LOSS",
        "TRANSECT",
        "STREET",
        "CONTROL",
        "DWF",
        "INFLOW",
        "PATTERN",
        "CURVE",
        "TIMESERIES",
        "INFIL",
        "ADJUST",
        "RDII",
        "HYDROGRAPH",
        "AQUIFER",
        "GROUNDWATER",
        "GWF",
        "LID_CONTROL",
        "LID_USAGE",
        "SNOWPACK",
        "POLLUT",
        "FILE",
    ];

    // Drawings and reports, and what another note covers.
    private static readonly string[] WithoutEffect =
    [
        "TITLE",
        "REPORT",
        "TAG",
        "MAP",
        "COORDINATE",
        "VERTICES",
        "POLYGON",
        "SYMBOL",
        "LABEL",
        "BACKDROP",
        "PROFILE",
        "TEMPERATURE",
    ];

    private readonly Dictionary<string, List<InpRow>> rowsBySection = Read.ToDictionary(
        name => name,
        _ => new List<InpRow>()
    );

    public InpFile(SourceFile file, Notes notes)
    {
        Source = file;
        Place = new Place(file.Name);
        Folder = file.Folder;
        List<InpRow>? rows = null;
        string? unread = null;
        int count = 0;
        int number = 0;
        foreach (Range range in file.Text.AsSpan().Split('\n'))
        {
            Place place = Place with { Line = ++number };
            ReadOnlySpan<char> line = file.Text.AsSpan(range).Trim();
            if (line is [] or [';', ..])
                continue;
            if (line[0] == '[')
            {
                string heading = line[1..].ToString().Split(']', 2)[0].Trim().ToUpperInvariant();
                bool Starts(string name) => heading.StartsWith(name, StringComparison.Ordinal);
                rows = Array.Find(Read, Starts) is { } section ? rowsBySection[section] : null;
                unread = rows is null && !Array.Exists(WithoutEffect, Starts) ? $"[{heading}]" : null;
            }
            else if (unread is not null)
            {
                notes.Add(
                    unread == "[INLET_USAGE]"
                        ? "Street inlets take no water without --swmm, so flows in streets and sewers may be far off"
                        : "These sections are left out",
                    unread
                );
                unread = null;
            }
            else if (rows is not null)
            {
                if (++count > RowsMax)
                {
                    throw new InputException(
                        place,
                        $"The model has more than {RowsMax} lines of data.",
                        "Move long time series into files."
                    );
                }

                rows.Add(RowOf(line, place));
            }
        }

        if (count == 0)
        {
            throw new InputException(
                Place,
                "This is not a SWMM 5 model: it has no section such as [JUNCTIONS].",
                "Name the .inp file that SWMM saves."
            );
        }
    }

    public SourceFile Source { get; }

    public Place Place { get; }

    public string Folder { get; }

    /// <param name="section">The first letters of its heading.</param>
    public IReadOnlyList<InpRow> this[string section] => rowsBySection[section];

    /// <param name="line">Neither blank nor a comment.</param>
    public static InpRow RowOf(ReadOnlySpan<char> line, Place place) =>
        (line.IndexOf(';') is >= 0 and var comment ? comment : line.Length) <= LineLengthMax
            ? InpRow.Split(line, place)
            : throw new InputException(place, $"The line is longer than {LineLengthMax} characters.", "Split it.");

    /// <summary>
    /// Where a file that the model names is. A model from another machine often names a folder that is not here, while
    /// the file lies beside it.
    /// </summary>
    public static string PathOf(string folder, string name)
    {
        string path = Path.Combine(folder, name.Replace('\\', '/'));
        string beside = Path.Combine(folder, Path.GetFileName(path));
        return !File.Exists(path) && File.Exists(beside) ? beside : path;
    }

    public string PathOf(string name) => PathOf(Folder, name);

    /// <summary>The last line that gives an option a value. SWMM passes over one without.</summary>
    public InpRow? Option(string name) =>
        this["OPTION"].LastOrDefault(row => row.Words.Length > 1 && row.Says(0, name));

    public bool Says(string option, string keyword) => Option(option)?.Says(1, keyword) ?? false;

    public bool IsOn(string option) => Says(option, "YES");

    /// <summary>One of the routing's steps, which are given in seconds or as H:MM:SS.</summary>
    public double? StepS(string option) =>
        Option(option) is { } row ? InpRow.ToNumber(row.Words[1]) ?? row.Seconds(1, "step") : null;

    /// <summary>The rows of a section in which an element takes several.</summary>
    public NameTable<List<InpRow>> Grouped(string section, string kind)
    {
        NameTable<List<InpRow>> groups = new(kind);
        foreach (var group in this[section].GroupBy(row => row.Name, StringComparer.OrdinalIgnoreCase))
            groups.Add(group.First(), [.. group]);
        return groups;
    }
}

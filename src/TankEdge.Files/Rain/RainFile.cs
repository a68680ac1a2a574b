using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files.Rain.Formats;
using TankEdge.Files.Tables;

namespace TankEdge.Files.Rain;

/// <summary>Reads rain files of any known format, which it recognises by their content.</summary>
public sealed class RainFile
{
    private RainFile() { }

    /// <exception cref="InputException">With the file's faults.</exception>
    public static RainSeries Read(string path, RainFileOptions options, ProblemList problems) =>
        ReadAll([path], options, problems).Series;

    /// <exception cref="InputException">With the file's faults.</exception>
    public static RainSeries Read(SourceFile file, RainFileOptions options, ProblemList problems) =>
        ReadAll([file], options, problems).Series;

    /// <summary>The gauges of one or more files, in their order.</summary>
    /// <exception cref="InputException">With the faults of the first file that has any.</exception>
    public static RainRecord ReadAll(IEnumerable<string> paths, RainFileOptions options, ProblemList problems) =>
        ReadAll(paths.Select(path => SourceFile.Read(path, Table.BytesMax, options.Encoding)), options, problems);

    /// <summary>The gauges of one or more files, in their order.</summary>
    /// <exception cref="InputException">With the faults of the first file that has any.</exception>
    public static RainRecord ReadAll(IEnumerable<SourceFile> files, RainFileOptions options, ProblemList problems)
    {
        // Errors that the caller already holds are not this reader's reason to stop.
        ProblemList own = new();
        try
        {
            GaugeRain[] gauges = [.. files.SelectMany(file => ReadGauges(new RainSource(file, options, own)))];
            return GaugeMerger.Merge(options.Gauges.Count == 0 ? gauges : Choose(gauges, options.Gauges), own);
        }
        finally
        {
            foreach (Problem problem in own.All)
                problems.Add(problem);
        }
    }

    private static GaugeRain[] Choose(GaugeRain[] gauges, IEnumerable<string> names)
    {
        ILookup<string, GaugeRain> byName = gauges.ToLookup(
            gauge => gauge.Summary.Name,
            StringComparer.OrdinalIgnoreCase
        );
        return names.FirstOrDefault(name => !byName.Contains(name)) is { } unknown
            ? throw new InputException(
                new Place(gauges[0].Summary.File),
                $"There is no gauge {Problem.Quote(unknown)}.",
                Spelling.Suggest(unknown, byName.Select(gauge => gauge.Key))
            )
            : [.. names.Distinct(StringComparer.OrdinalIgnoreCase).SelectMany(name => byName[name])];
    }

    private static GaugeRain[] ReadGauges(RainSource source)
    {
        TableRows.CheckSize(source.File);
        RawRain[] read = NoaaRecords.Read(source)
            ?? SwmmRain.Read(source)
            ?? ReadServiceTable(source)
            ?? PlainRain.Read(source);
        source.Problems.ThrowIfErrors();
        return read.Length == 0 || read[0].Rows.Times.Count == 0
            ? throw new InputException(
                source.PlaceOf(1),
                "The file holds no row of rain.",
                "Check the export's period and element."
            )
            : [.. read.SelectMany(raw => GaugeRain.From(raw, source))];
    }

    private static RawRain[]? ReadServiceTable(RainSource source)
    {
        (Func<TableRow, bool> IsHeader, Func<Table, RainSource, RawRain[]> Read)[] formats =
        [
            (DwdRain.IsHeader, DwdRain.Read),
            (KnmiRain.IsHeader, KnmiRain.Read),
            (EnvironmentAgencyRain.IsHeader, EnvironmentAgencyRain.Read),
            (NoaaTables.IsHeader, NoaaTables.Read),
        ];
        return Table.Find(source.File, row => formats.Any(format => format.IsHeader(row))) is { } table
            ? formats.First(format => format.IsHeader(table.Header)).Read(table, source)
            : null;
    }
}

using System.Collections.Concurrent;
using TankEdge.Core.Problems;
using TankEdge.Files;

namespace TankEdge.Swmm.Inp;

/// <summary>A SWMM model as typed elements in SI units.</summary>
internal sealed class InpModel
{
    public const int ElementsMax = 200_000;

    private static readonly DateTime UsualStart = new(2004, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly ModelFaults faults = new();
    private readonly NameTable<List<InpRow>> curveRows;
    private readonly Dictionary<List<InpRow>, Curve> curves = [];
    private readonly NameTable<List<InpRow>> seriesRows;
    private readonly ConcurrentDictionary<List<InpRow>, TimeSeries> series = [];
    private readonly NameTable<List<InpRow>> patternRows;
    private readonly Dictionary<List<InpRow>, Pattern> patterns = [];

    private InpModel(InpFile file, Notes notes)
    {
        File = file;
        Notes = notes;
        Units = InpUnits.Of(file, notes);
        curveRows = file.Grouped("CURVE", "curve");
        seriesRows = file.Grouped("TIMESERIES", "time series");
        patternRows = file.Grouped("PATTERN", "pattern");
        IsDynamic =
            file.Option("FLOW_ROUTING") is not { } routing || routing.Says(1, "DYNWAVE") || routing.Says(1, "DW");
        DateTime At(string which, DateTime usual) =>
            DateTime
                .SpecifyKind(file.Option($"{which}_DATE")?.Date(1) ?? usual, DateTimeKind.Utc)
                .AddSeconds(file.Option($"{which}_TIME")?.Seconds(1, "time") ?? 0);
        Start = At("START", UsualStart);
        End = At("END", UsualStart);
        if (End <= Start)
            notes.Add("END_DATE is missing or not after the start, so a run needs --rain or --to");
    }

    public InpFile File { get; }

    public Notes Notes { get; }

    public InpUnits Units { get; }

    /// <summary>Of the model's own run. Its clock is taken as UTC.</summary>
    public DateTime Start { get; }

    public DateTime End { get; }

    /// <summary>True if the model lets pipes run under pressure and back up.</summary>
    public bool IsDynamic { get; }

    public NameTable<Node> Nodes { get; } = new("node");

    public NameTable<Passage> Links { get; } = new("link");

    public NameTable<InpRow> Gauges { get; } = new("rain gauge");

    public Loads Loads { get; } = new();

    /// <exception cref="InputException">With the faults of all sections.</exception>
    public static InpModel Read(SourceFile source)
    {
        Notes notes = new();
        return Read(new InpFile(source, notes), notes);
    }

    /// <inheritdoc cref="Read(SourceFile)"/>
    public static InpModel Read(InpFile file, Notes notes)
    {
        InpModel model = new(file, notes);
        try
        {
            NodeReader.Read(model);
            LinkReader.Read(model);
            foreach ((int index, Node node) in model.Nodes.All.Index())
                node.Index = index;
            foreach ((int index, Passage link) in model.Links.All.Index())
                link.Index = index;
            LoadReader.Read(model);
        }
        catch (InputException refused)
        {
            model.faults.Add(refused);
        }

        model.faults.ThrowIfAny();
        return model;
    }

    /// <summary>Reads every row of a section. Their faults are thrown when the whole model has been read.</summary>
    public void ForEach(string section, Action<InpRow> read)
    {
        if (File[section].Count > ElementsMax)
            throw File[section][ElementsMax].Refuse($"A section may list {ElementsMax} elements.", "Split the model.");
        foreach (InpRow row in File[section].TakeWhile(_ => !faults.IsFull))
        {
            try
            {
                read(row);
            }
            catch (InputException refused)
            {
                faults.Add(row, refused);
            }
        }
    }

    /// <summary>Read when it is first asked for.</summary>
    /// <exception cref="InputException">There is no such series, or it is faulty.</exception>
    public TimeSeries SeriesNamedBy(InpRow row, int index) =>
        series.GetOrAdd(seriesRows.NamedBy(row, index), rows => new TimeSeries(rows, this));

    public Pattern PatternNamedBy(InpRow row, int index)
    {
        List<InpRow> rows = patternRows.NamedBy(row, index);
        return patterns.TryGetValue(rows, out Pattern? pattern) ? pattern : patterns[rows] = new Pattern(rows);
    }

    public Curve CurveNamedBy(InpRow row, int index)
    {
        List<InpRow> rows = curveRows.NamedBy(row, index);
        return curves.TryGetValue(rows, out Curve? curve) ? curve : curves[rows] = new Curve(rows);
    }
}

namespace TankEdge.Analysis.Reports;

/// <summary>A part of a report. Every string in it is plain text, never markup.</summary>
public abstract record ReportBlock;

/// <param name="StartsPage">True to begin a new sheet in print.</param>
public sealed record ReportHeading(string Text, bool StartsPage = false) : ReportBlock;

/// <param name="IsHeadline">True for the result that a reader must not miss.</param>
public sealed record ReportParagraph(string Text, bool IsHeadline = false) : ReportBlock;

/// <summary>Text whose lines and spaces are kept.</summary>
public sealed record ReportListing(string Title, string Text) : ReportBlock;

/// <summary>A table whose first column is a name and whose others are figures.</summary>
public sealed record ReportTable(
    string Title,
    IReadOnlyList<string> Headings,
    IReadOnlyList<IReadOnlyList<string>> Rows
) : ReportBlock
{
    /// <summary>Explains the headings to a reader who does not know the tool.</summary>
    public string? Note { get; init; }

    /// <summary>True if the other columns are words, which are set to the left and may wrap.</summary>
    public bool HoldsWords { get; init; }
}

/// <summary>Amounts that are not negative, as bars from zero.</summary>
public sealed record BarChart(string Title, string Unit, IReadOnlyList<(string Name, double Value)> Bars) : ReportBlock;

/// <summary>One line of a <see cref="TimeChart"/>.</summary>
/// <param name="Values">
/// One for each of the equal steps of the chart's period; none negative, and any number of them.
/// </param>
/// <param name="Style">
/// Chooses colour and dashes. Give a thing the same number in every chart; 0 is a baseline's grey.
/// </param>
internal sealed record Curve(string Name, IReadOnlyList<double> Values, int Style);

/// <summary>
/// Curves over time, on an axis from zero. Where steps share a point of the drawing, the highest is shown.
/// </summary>
internal sealed record TimeChart(string Title, string Unit, DateTime From, DateTime To, IReadOnlyList<Curve> Curves)
    : ReportBlock
{
    /// <summary>A level line, such as a limit.</summary>
    public (string Name, double Value)? Mark { get; init; }

    /// <summary>True to draw filled columns, as for rain.</summary>
    public bool IsFilled { get; init; }
}

/// <summary>Small charts side by side. They share the legend of the first.</summary>
internal sealed record ChartGrid(string Title, IReadOnlyList<TimeChart> Charts) : ReportBlock;

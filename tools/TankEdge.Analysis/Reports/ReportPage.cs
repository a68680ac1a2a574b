using TankEdge.Files;
using static System.Net.WebUtility;

namespace TankEdge.Analysis.Reports;

/// <summary>
/// Writes a report as one page of HTML that needs no script and no other file. The same blocks give the same bytes.
/// </summary>
public static class ReportPage
{
    public static void Write(TextWriter output, string title, IEnumerable<ReportBlock> blocks)
    {
        output.Write(
            $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"/>
            <meta name="viewport" content="width=device-width, initial-scale=1"/>
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"/>
            <title>{HtmlEncode(title)}</title>
            <style>{SourceFile.FromResource(typeof(ReportPage).Assembly, "report.css").Text}</style>
            </head><body><h1>{HtmlEncode(title)}</h1>

            """.ReplaceLineEndings("\n")
        );
        foreach (ReportBlock block in blocks)
            output.Write($"{Html(block)}\n");
        output.Write("</body></html>\n");
    }

    private static string Html(ReportBlock block) =>
        block switch
        {
            ReportHeading heading => $"<h2{Class("sheet", heading.StartsPage)}>{HtmlEncode(heading.Text)}</h2>",
            ReportParagraph prose => $"<p{Class("headline", prose.IsHeadline)}>"
                + HtmlEncode(prose.Text.Replace(" m³", "\u00A0m³", StringComparison.Ordinal))
                + "</p>",
            ReportListing listing =>
                $"<h3>{HtmlEncode(listing.Title)}</h3><pre><code>{HtmlEncode(listing.Text)}</code></pre>",
            ReportTable table => Html(table),
            BarChart bars => ChartDrawing.Of(bars),
            TimeChart chart => ChartDrawing.Of(chart),
            ChartGrid grid => ChartDrawing.Of(grid),
            _ => throw new ArgumentException($"A report cannot show a {block.GetType().Name}.", nameof(block)),
        };

    private static string Html(ReportTable table)
    {
        static string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{HtmlEncode(cell)}</{tag}>"))}</tr>\n";
        return $"<section><h3>{HtmlEncode(table.Title)}</h3>"
            + $"<div class=\"scroll\" tabindex=\"0\"><table{Class("words", table.HoldsWords)}>"
            + $"<thead>{Row("th", table.Headings)}</thead>"
            + $"<tbody>{string.Concat(table.Rows.Select(row => Row("td", row)))}</tbody></table></div>"
            + $"{(table.Note is null ? "" : $"<p class=\"note\">{HtmlEncode(table.Note)}</p>")}</section>";
    }

    private static string Class(string name, bool applies) => applies ? $" class=\"{name}\"" : "";
}

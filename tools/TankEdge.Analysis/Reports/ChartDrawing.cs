using System.Text;
using static System.Net.WebUtility;

namespace TankEdge.Analysis.Reports;

/// <summary>
/// Draws charts as SVG. Only the curves stretch with the page, so that labels keep their size on a phone.
/// </summary>
internal static class ChartDrawing
{
    private const int UnitsHigh = 1000;
    private const int FewPanelsMax = 8;

    // The darker colours of Okabe and Ito. The dashes alone tell the curves apart in grey.
    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#000", "#cc79a7", "#e69f00"];
    private static readonly string[] Dashes = ["none", "8 3", "3 2", "10 3 2 3", "16 4", "8 2 2 2 2 2", "4 6"];

    public static string Of(BarChart chart)
    {
        double longest = chart.Bars.Select(bar => bar.Value).Append(1e-9).Max();
        IEnumerable<string> rows = chart.Bars.Select(bar =>
            $"<span>{HtmlEncode(bar.Name)}</span><svg width=\"100%\" height=\"14\" aria-hidden=\"true\"><rect "
            + $"height=\"14\" width=\"{Math.Max(bar.Value, 0) / longest * 100:0.#}%\"/></svg>"
            + $"<span class=\"amount\">{bar.Value:N0} {HtmlEncode(chart.Unit)}</span>"
        );
        return $"<figure><figcaption>{HtmlEncode(chart.Title)}</figcaption><div "
            + $"class=\"bars\">{string.Concat(rows)}</div></figure>";
    }

    public static string Of(TimeChart chart) =>
        Figure(chart, Legend(chart), new Size(chart.IsFilled ? 70 : 160, 720, chart.IsFilled ? 3 : 5, 6));

    public static string Of(ChartGrid grid)
    {
        bool isMany = grid.Charts.Count > FewPanelsMax;
        Size size = isMany ? new Size(56, 160, 3, 4) : new Size(70, 300, 3, 5);
        return $"<div class=\"panels{(isMany ? " long" : "")}\"><h3>{HtmlEncode(grid.Title)}</h3>"
            + string.Concat(grid.Charts.Take(1).Select(Legend))
            + $"<div class=\"grid{(isMany ? " many" : "")}\">"
            + $"{string.Join('\n', grid.Charts.Select(chart => Figure(chart, "", size)))}</div></div>";
    }

    /// <summary>The highest value in each of at most so many equal parts.</summary>
    internal static double[] Peaks(IReadOnlyList<double> values, int countMax)
    {
        double[] peaks = new double[Math.Min(values.Count, countMax)];
        for (int index = 0; index < values.Count; index++)
        {
            long part = (long)index * peaks.Length / values.Count;
            peaks[part] = Math.Max(peaks[part], values[index]);
        }

        return peaks;
    }

    private static string Figure(TimeChart chart, string legend, Size size)
    {
        double[][] peaks = [.. chart.Curves.Select(curve => Peaks(curve.Values, size.Points))];
        double[] ticks = Axes.Values(
            peaks.SelectMany(values => values).Append(chart.Mark?.Value ?? 0).Max(),
            size.ValueSteps
        );
        string Y(double value) => $"{(1 - (value / ticks[^1])) * size.HeightPx:0.#}";
        string Level(string kind, double value) =>
            $"<line class=\"{kind}\" x2=\"100%\" y1=\"{Y(value)}\" y2=\"{Y(value)}\"/>";
        List<string> parts =
        [
            $"<text x=\"-6\" y=\"-11\" text-anchor=\"end\" class=\"unit\">{HtmlEncode(chart.Unit)}</text>",
        ];
        foreach (double tick in ticks)
        {
            parts.Add(
                $"{Level(tick == 0 ? "axis" : "rule", tick)}<text class=\"value\" x=\"-6\" y=\"{Y(tick)}\" dy=\"4\" "
                    + $"text-anchor=\"end\">{tick:#,0.####}</text>"
            );
        }

        foreach (
            (DateTime utc, string label) in chart.To > chart.From ? Axes.Times(chart.From, chart.To, size.Times) : []
        )
        {
            string x = $"{(utc - chart.From) / (chart.To - chart.From) * 100:0.##}%";
            parts.Add(
                $"<line class=\"rule\" x1=\"{x}\" x2=\"{x}\" y2=\"{size.HeightPx + 4}\"/><text x=\"{x}\" "
                    + $"y=\"{size.HeightPx + 16}\" text-anchor=\"middle\">{label}</text>"
            );
        }

        foreach ((Curve curve, double[] values) in chart.Curves.Zip(peaks).Where(pair => pair.Second.Length > 0))
        {
            parts.Add(
                $"<svg viewBox=\"0 0 {values.Length} {UnitsHigh}\" preserveAspectRatio=\"none\"><path "
                    + $"{(chart.IsFilled ? "class=\"filled\" " : "")}{Stroke(curve.Style)} "
                    + $"d=\"{Outline(values, ticks[^1], chart.IsFilled)}\"/></svg>"
            );
        }

        if (chart.Mark is { } mark)
            parts.Add(Level("mark", mark.Value));
        return $"<figure><figcaption>{HtmlEncode(chart.Title)}</figcaption>{legend}<div class=\"plot\">"
            + $"<svg width=\"100%\" height=\"{size.HeightPx}\" role=\"img\" "
            + $"aria-label=\"{HtmlEncode(chart.Title)}\">{string.Concat(parts)}</svg></div></figure>";
    }

    private static string Outline(double[] values, double top, bool isFilled)
    {
        int[] ys = [.. values.Select(value => (int)Math.Round((1 - (value / top)) * UnitsHigh))];
        StringBuilder path = new($"M0 {(isFilled ? UnitsHigh : ys[0])}");
        for (int x = 0; x < ys.Length; x++)
        {
            bool staysLevel = x + 1 < ys.Length && ys[x + 1] == ys[x];
            bool isNew = x == 0 || ys[x - 1] != ys[x];
            string step =
                isFilled ? (isNew ? $"H{x}V{ys[x]}" : "")
                : isNew || !staysLevel ? $" {x + 1} {ys[x]}"
                : "";
            path.Append(step);
        }

        return isFilled ? $"{path}H{ys.Length}V{UnitsHigh}Z" : path.ToString();
    }

    private static string Legend(TimeChart chart)
    {
        static string Entry(string name, string look) =>
            "<span><svg width=\"36\" height=\"10\" aria-hidden=\"true\"><line x2=\"36\" y1=\"5\" y2=\"5\" "
            + $"{look}/></svg>{HtmlEncode(name)}</span>";
        return chart is { IsFilled: true, Curves.Count: 1, Mark: null }
            ? ""
            : "<div class=\"legend\">"
                + string.Concat(chart.Curves.Select(curve => Entry(curve.Name, Stroke(curve.Style))))
                + $"{(chart.Mark is { } mark ? Entry(mark.Name, "class=\"mark\"") : "")}</div>";
    }

    private static string Stroke(int style) =>
        style == 0
            ? "stroke=\"#aaa\" stroke-width=\"3\""
            : $"stroke=\"{Colours[(style - 1) % Colours.Length]}\" stroke-width=\"1.5\" "
                + $"stroke-dasharray=\"{Dashes[(style - 1) % Dashes.Length]}\"";

    private readonly record struct Size(int HeightPx, int Points, int ValueSteps, int Times);
}

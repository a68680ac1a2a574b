using System.Globalization;
using System.Security.Cryptography;
using System.Text.Json;
using System.Xml.Linq;
using TankEdge.Analysis.Reports;

namespace TankEdge.Tests.Analysis.Reports;

public sealed class ReportTests : IDisposable
{
    private const string Markup = "<script>alert(\"&\")</script>";

    private readonly ScratchFolder folder = new();

    private string Report => folder.PathTo("report.html");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_run_s_report_agrees_with_its_json_and_changes_no_other_output()
    {
        string[] run = ["simulate", "astlingen", "--strategy", "static", "--seed", "7"];
        ToolResult plain = await Tool.RunAsync([.. run, "--json", "--csv", folder.PathTo("plain.csv")]);
        ToolResult result = await Tool.RunAsync([
            .. run,
            "--json",
            "--csv",
            folder.PathTo("both.csv"),
            "--report",
            Report,
        ]);
        Assert.Equal(plain, result);
        Assert.Equal(Bytes("plain.csv"), Bytes("both.csv"));
        HtmlPage page = HtmlPage.Read(Report);
        Assert.StartsWith(
            $"{result["overflowM3"]:N0}\u00A0m³ overflowed",
            page.OfClass("headline")[0],
            StringComparison.Ordinal
        );
        foreach (JsonProperty at in result.Json.GetProperty("locations").EnumerateObject())
            Assert.Equal($"{result[$"locations.{at.Name}.overflowM3"]:N0}", page.Row(at.Name)[2]);
        Assert.Equal(result["overflowM3"], PeakOf(page.Figures("Cumulative").Single()), result["overflowM3"] * 0.002);
        Assert.Equal(5, PeakOf(page.Figures("T6").Single()), 0.01);
        Assert.Equal(("7", $"tankedge {string.Join(' ', run)}"), (page.Row("Seed")[1], page.Texts("pre")[0]));

        await Tool.RunAsync([.. run, $"--report={folder.PathTo("again.html")}"]);
        Assert.Equal(Bytes("report.html"), Bytes("again.html"));
    }

    [Fact]
    public async Task A_comparison_s_report_has_each_strategy_and_the_bound()
    {
        ToolResult result = await Tool.RunAsync(
            "compare",
            "astlingen",
            "--strategies",
            "equal-filling",
            "--json",
            "--report",
            Report
        );
        HtmlPage page = HtmlPage.Read(Report);
        XElement chart = page.Figures("Cumulative").Single();
        foreach (string name in (string[])["static", "constant-flow", "equal-filling"])
        {
            string overflow = $"{result[$"strategies.{name}.overflowM3"]:N0}";
            Assert.Equal(overflow, page.Row(name)[1]);
            Assert.Contains($"{name}: {overflow} m³", chart.Value, StringComparison.Ordinal);
        }

        Assert.Equal($"{result["boundM3"]:N0}", page.Row("perfect foresight")[1]);
        Assert.Contains($"in all: {result["boundM3"]:N0} m³", chart.Value, StringComparison.Ordinal);
        Assert.Equal(
            3,
            chart.Descendants("path").DistinctBy(path => (string?)path.Attribute("stroke-dasharray")).Count()
        );
    }

    [Fact]
    public async Task Every_file_is_listed_with_its_hash_and_a_long_run_gets_a_close_up_of_its_worst_storm()
    {
        string text = $"# {Markup}\r\nkind: scenario\r\nversion: 1\r\nbasedOn: astlingen\r\n";
        string scenario = folder.Write("R&D's town.yaml", text);
        IEnumerable<string> hours = Enumerable
            .Range(0, 240)
            .Select(hour =>
                $"{new DateTime(2020, 5, 1).AddHours(hour):s},{hour switch { 30 => 8, 150 => 25, _ => 0 }}\n"
            );
        string rain = folder.Write("rain.csv", $"time,rain_mm\n{string.Concat(hours)}");
        ToolResult result = await Tool.RunAsync(
            "simulate",
            scenario,
            "--strategy",
            "static",
            "--rain",
            rain,
            "--to",
            "2020-05-11",
            "--report",
            Report
        );
        Assert.Equal(0, result.Status);
        HtmlPage page = HtmlPage.Read(Report);
        foreach (string path in (string[])[scenario, rain])
            Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(Bytes(path))), page.Row(path)[1]);
        Assert.Equal(
            ["astlingen.yaml (built in)"],
            page.Texts("td").Where(cell => cell.EndsWith("(built in)", StringComparison.Ordinal))
        );
        Assert.Contains(text.ReplaceLineEndings("\n"), page.Texts("pre"));
        Assert.Contains(@"R&D'\''s town.yaml' --strategy", page.Texts("pre")[0], StringComparison.Ordinal);
        Assert.Empty(page.All("script"));
        XElement[] rains = page.Figures("Rain");
        Assert.Equal(["33.0 mm", "25.0 mm"], rains.Select(chart => chart.Element("figcaption")?.Value.Split(": ")[1]));
    }

    [Theory]
    [InlineData("missing/report.html", "Its folder does not exist")]
    [InlineData(".", "This is a folder")]
    [InlineData("town.yaml", "would replace another file")]
    [InlineData("series.csv", "would replace another file")]
    public async Task A_bad_path_is_refused_before_the_run(string name, string message)
    {
        const string Text = "kind: scenario\nversion: 1\nbasedOn: astlingen\n";
        string scenario = folder.Write("town.yaml", Text);
        ToolResult result = await Tool.RunAsync(
            "simulate",
            scenario,
            "--csv",
            folder.PathTo("series.csv"),
            "--report",
            folder.PathTo(name)
        );
        Assert.Equal((2, ""), (result.Status, result.Output));
        Assert.Contains(message, result.Errors, StringComparison.Ordinal);
        Assert.Equal([scenario], Directory.GetFileSystemEntries(folder.Root));
        Assert.Equal(Text.Length, Bytes("town.yaml").Length);
    }

    [Fact]
    public void Markup_stays_text_in_every_kind_of_block()
    {
        TimeChart chart = new(
            Markup,
            Markup,
            DateTime.UnixEpoch,
            DateTime.UnixEpoch.AddDays(1),
            [new Curve(Markup, [1, 2], 1)]
        )
        {
            Mark = (Markup, 1),
        };
        HtmlPage page = new(
            Html(
                new ReportHeading(Markup),
                new ReportParagraph(Markup),
                new ReportListing(Markup, Markup),
                new ReportTable(
                    Markup,
                    [Markup],
                    [
                        [Markup],
                    ]
                )
                {
                    Note = Markup,
                },
                new BarChart(Markup, Markup, [(Markup, 1)]),
                chart,
                new ChartGrid(Markup, [chart])
            )
        );
        Assert.Empty(page.All("script"));
        foreach (string tag in (string[])["title", "h1", "h2", "h3", "p", "pre", "th", "td", "figcaption"])
            Assert.Equal([Markup], page.Texts(tag).Distinct());
    }

    [Fact]
    public void A_year_s_chart_keeps_a_peak_of_one_minute_and_stays_small()
    {
        double[] values =
        [
            .. Enumerable.Range(0, 525_600).Select(minute => minute == 300_001 ? 87 : minute % 1013 / 100.0),
        ];
        string html = Html(
            new TimeChart(
                "Year",
                "m",
                DateTime.UnixEpoch,
                DateTime.UnixEpoch.AddDays(365),
                [new Curve("level", values, 1)]
            )
        );
        Assert.Equal(87, PeakOf(new HtmlPage(html).Figures("Year")[0]), 0.1);
        Assert.InRange(html.Length, 0, 20_000);
    }

    [Fact]
    public void Any_period_from_ten_minutes_to_a_century_gets_a_few_labels_within_it()
    {
        DateTime from = new(2021, 3, 17, 5, 7, 0, DateTimeKind.Utc);
        for (double minutes = 10; minutes < 100 * 525_600; minutes *= 1.2)
        {
            DateTime[] times = [.. Axes.Times(from, from.AddMinutes(minutes), 6).Select(tick => tick.Utc)];
            Assert.InRange(times.Length, 2, 6);
            Assert.All(times, utc => Assert.InRange(utc, from, from.AddMinutes(minutes)));
        }
    }

    private static string Html(params ReportBlock[] blocks)
    {
        using StringWriter output = new();
        ReportPage.Write(output, Markup, blocks);
        return output.ToString();
    }

    // Reads the first curve's highest point against the axis, as a person would.
    private static double PeakOf(XElement figure)
    {
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        double top = figure
            .Descendants("text")
            .Where(text => (string?)text.Attribute("class") == "value")
            .Max(text => Number(text.Value));
        string outline = (string?)figure.Descendants("path").First().Attribute("d") ?? "";
        return top * (1 - (outline.Split(' ').Where((_, index) => index % 2 == 1).Min(Number) / 1000));
    }

    private byte[] Bytes(string name) => File.ReadAllBytes(folder.PathTo(name));
}

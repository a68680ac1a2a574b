using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using TankEdge.Core.Problems;
using TankEdge.Tests.Import;

namespace TankEdge.Tests.Swmm.Inp;

/// <summary>The same model, however it is written, imports alike.</summary>
public sealed partial class InpReadingTests
{
    private const int SamplesCount = 150;

    private static readonly Lazy<ImportedModel> Metric = new(() => ImportedModel.Of(Brookside.Metric));

    [Theory]
    [InlineData("LPS", false)]
    [InlineData("MLD", false)]
    [InlineData("CFS", false)]
    [InlineData("GPM", false)]
    [InlineData("MGD", true)]
    [InlineData("CMS", true)]
    public void Units_and_offsets_make_no_difference(string flowUnit, bool offsetsAreLevels)
    {
        ImportedModel twin = ImportedModel.Of(Brookside.In(flowUnit, offsetsAreLevels));
        string expected = Metric.Value.NetworkText + Metric.Value.Rain;
        string actual = twin.NetworkText + twin.Rain;
        Assert.Equal(Number().Replace(expected, "#"), Number().Replace(actual, "#"));
        Assert.All(Numbers(expected).Zip(Numbers(actual)), pair =>
            Assert.Equal(pair.First, pair.Second, pair.First * 2e-4)
        );
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("latin1", "\r")]
    public void A_file_as_people_save_it_reads_like_a_clean_one(string encodingName, string lineEnd)
    {
        string text = Brookside
            .With(
                "Brookside",
                "Brückenbach",
                "[JUNCTIONS]",
                " [junctions]",
                "TABULAR",
                "tabular",
                "Inlet J1 Basin",
                "Inlet \"j1\" BASIN"
            )
            .Replace(" ", " \t", StringComparison.Ordinal)
            .Replace("\n", $";Größe{lineEnd}", StringComparison.Ordinal);
        var encoding = Encoding.GetEncoding(encodingName);
        Assert.Equal(
            Metric.Value.NetworkText,
            ImportedModel.Of([.. encoding.GetPreamble(), .. encoding.GetBytes(text)]).NetworkText
        );
    }

    [Theory]
    [InlineData("\"RÜB 1/a\"", "RÜB_1_a")]
    [InlineData("../../x", "x")]
    [InlineData("plant", "plant-2")]
    [InlineData("null", "null")]
    [InlineData("007", "007")]
    [InlineData("LAST", "LAST-2")]
    [InlineData("a:#'{b", "a____b")]
    public void Any_name_becomes_an_id_that_the_rules_use_too(string name, string id) =>
        Assert.Equal(0.5, ImportedModel.Of(Brookside.With("Basin ", $"{name} ")).Tank(id).StaticOpening);

    [Fact]
    public void A_long_sewer_with_a_subcatchment_at_each_manhole_becomes_one_catchment()
    {
        const int Manholes = 20_000;
        StringBuilder text = new(Brookside.Metric);
        for (int at = 1; at <= Manholes; at++)
        {
            text.Append(
                CultureInfo.InvariantCulture,
                $"[JUNCTIONS]\nM{at} {14 + (at * 0.1)} 2\n[CONDUITS]\n"
                    + $"L{at} M{at} {(at == 1 ? "Last" : $"M{at - 1}")} 10 0.013 0 0\n"
            );
            text.Append(
                CultureInfo.InvariantCulture,
                $"[XSECTIONS]\nL{at} CIRCULAR 2\n[SUBCATCHMENTS]\nS{at} North M{at} 0.001 100 5 1 0\n"
            );
        }

        Assert.Equal(
            Manholes * 10,
            ImportedModel
                .Of(text.ToString())
                .Scenario.Network.Catchments.Single(area => area.DrainsTo == "Last")
                .Surface.AreaM2
        );
    }

    [Fact]
    public void An_endless_line_is_refused() =>
        Assert.Contains(
            "longer than 4096",
            Assert.Throws<InputException>(() => ImportedModel.Of($"[JUNCTIONS]\n{new string('x', 5000)}")).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_damaged_model_gives_valid_files_or_a_message_about_the_model()
    {
        string[] pieces =
        [
            "",
            " ",
            "\n",
            ";",
            "\"",
            "[",
            "*",
            " 0 ",
            "-",
            " 1e12 ",
            " 1e-9 ",
            "NaN",
            "9",
            "99999",
            " Basin ",
            " J1 ",
            " Well ",
            " Brook ",
            "\u0001",
            "\n[PUMPS]\n",
            "\n[JUNCTIONS]\n",
        ];
        int imported = 0;
        Damage.To(pieces).SampleSeeded(damage => imported += Imports(damage(Brookside.Metric)) ? 1 : 0, SamplesCount);
        Assert.InRange(imported, 1, SamplesCount - 1);
    }

    [Fact]
    public void A_model_with_odd_numbers_and_links_gives_valid_files_or_a_message_about_the_model()
    {
        string[] numbers = ["0", "1e-9", "0.001", "0.11", "3", "199", "1e5", "1e12", "-1"];
        string[] nodes = ["Reg", "J1", "J2", "J3", "Basin", "Well", "Last", "Brook", "Works"];
        int imported = 0;
        Gen.Int[0, 999_999]
            .Array[300]
            .SampleSeeded(
                draws =>
                {
                    int next = 0;
                    string Swap(Match word, string[] choices) =>
                        draws[next++ % draws.Length] is var draw && draw % 40 == 0
                            ? choices[draw / 40 % choices.Length]
                            : word.Value;
                    imported += Imports(
                        NodeName()
                            .Replace(Number().Replace(Brookside.Metric, word => Swap(word, numbers)), word =>
                                Swap(word, nodes)
                            )
                    )
                        ? 1
                        : 0;
                },
                SamplesCount
            );
        Assert.InRange(imported, 1, SamplesCount - 1);
    }

    private static bool Imports(string text)
    {
        try
        {
            return ImportedModel.Of(text).Scenario.Sites.Count > 0;
        }
        catch (InputException refused)
            when (refused.Problems.All(problem => problem.Place.File.EndsWith("model.inp", StringComparison.Ordinal)))
        {
            return false;
        }
    }

    private static IEnumerable<double> Numbers(string text) =>
        Number().Matches(text).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture));

    [GeneratedRegex(@"(?<![\w.])\d+(\.\d+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"(?<= )(Reg|J\d|Basin|Well|Last|Brook|Works)(?= )")]
    private static partial Regex NodeName();
}

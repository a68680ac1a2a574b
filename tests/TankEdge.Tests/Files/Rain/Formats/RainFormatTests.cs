using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Files.Rain;
using TankEdge.Files.Tables;
using TankEdge.Files.Yaml;

namespace TankEdge.Tests.Files.Rain.Formats;

public sealed class RainFormatTests
{
    private const string Dwd =
        "STATIONS_ID;MESS_DATUM;  QN;RWS_DAU_10;RWS_10;RWS_IND_10;eor\n  7;202406131410; 3;10; 0.50;1;eor\n"
        + "  7;202406131420; 3;-999;-999;-999;eor\n  7;202406131450; 3;10; 1.25;1;eor\n";
    private const string Knmi =
        "# Source: KNMI, De Bilt\n# STN,YYYYMMDD,   HH,   DR,   RH\n#\n  260,20240613,   23,    5,   12\n"
        + "  260,20240613,   24,    1,   -1\n  260,20240614,    1,     ,     \n";

    // A sample of each format; then its gauge, first start, interval in minutes, total in mm and missing minutes,
    // worked out by hand.
    private static readonly (string Text, string Expected)[] Samples =
    [
        (Dwd, "7 2024-06-13T14:00 10 1.75 30"),
        (Dwd.Replace("2024", "1999", StringComparison.Ordinal), "7 1999-06-13T13:00 10 1.75 30"),
        (
            "STATIONS_ID;MESS_DATUM;QN_8;  R1;RS_IND;WRTR;eor\n7;2024061314;3;0.4;1;6;eor\n7;2024061315;3;2.0;1;6;eor",
            "7 2024-06-13T13:00 60 2.4 0"
        ),
        (
            "STATIONS_ID;MESS_DATUM_BEGINN;MESS_DATUM_ENDE;QN;RS_01;eor\n7;202406131401;202406131405;3;0.00;eor\n"
                + "7;202406131406;202406131406;3;0.30;eor",
            "7 2024-06-13T14:00 1 0.3 0"
        ),
        ("STATIONS_ID;MESS_DATUM;QN_6;RS;RSF;eor\n7;20240613;3;12.5;6;eor", "7 2024-06-13T05:50 1440 12.5 0"),
        ("MESS_DATUM;RWS_10\n2.02406131410E+11;0,5\n202406131420.0;1", "rain 2024-06-13T14:00 10 1.5 0"),
        (Knmi, "260 2024-06-13T22:00 60 1.2 60"),
        (
            "# STN,YYYYMMDD,   DR,   RH,  RHX\n260,20240613,30,45,20\n260,20240615,0,-1,-1",
            "260 2024-06-13T00:00 1440 4.5 1440"
        ),
        (
            "Daily sums, in 0.1 mm\n\nSTN,YYYYMMDD,   RD,   SX,\n550,20240613,   11,    0,\n550,20240614,     ,    0,",
            "550 2024-06-12T08:00 1440 1.1 1440"
        ),
        (
            "measure,dateTime,date,value,quality\nx/E1-rainfall-t-900-mm,2024-06-13T14:00:00,2024-06-13,0.2,Good\n"
                + "x/E1-rainfall-t-900-mm,2024-06-13T14:30:00,2024-06-13,0,Missing",
            "E1 2024-06-13T14:00 15 0.2 30"
        ),
        ("HPD12345600HPCPHI20240600130030100 00010  1500 00020  2500 00030  ", "123456 2024-06-13T00:00 60 7.62 0"),
        ("HPD12345600HPCPHI20240600130030100099999[ 0300099999] 2400000010", "123456 2024-06-13T00:00 60 2.54 180"),
        (
            "COOPID CD ELEM UN YEAR MO DA TIME HOUR01 F F\n"
                + "123456 00 HPCP HI 2024 06 13 0100  00010     0200  99999 M   2500  00010 I",
            "123456 2024-06-13T00:00 60 2.54 60"
        ),
        (
            "123456,00,QPCP,HT,2024,06,13,0015, 00010, , ,0100, 00020, , ,2500, 00030, , ",
            "123456 2024-06-13T00:00 15 7.62 0"
        ),
        (
            "STATION     NAME     DATE           HPCP   Measurement Flag\n----------- -------- -------------- ------ "
                + "----------------\nCOOP:123456 NEW TOWN 20240613 01:00 0.10\n"
                + "COOP:123456 NEW TOWN 20240613 05:00 999.99 [\nCOOP:123456 NEW TOWN 20240613 06:00 999.99 ]",
            "123456 2024-06-13T00:00 60 2.54 120"
        ),
        (
            "STATION,DATE,HPCP,Measurement Flag\nCOOP:123456,20240613 01:00,99999,a\nCOOP:123456,20240613 04:00,40,A",
            "123456 2024-06-13T00:00 60 10.16 0"
        ),
        ("STATION,DATE,HR00Val,HR00MF,HR01Val,HR01MF\nUS1,2024-06-13,10,,-9999,", "US1 2024-06-13T00:00 60 2.54 60"),
        (
            "STATION,DATE,REPORT_TYPE,HourlyPrecipitation\n72,2024-06-13T00:20:00,FM-16,0.05\n"
                + "72,2024-06-13T00:53:00,FM-15,0.10s\n72,2024-06-13T01:53:00,FM-15,T",
            "72 2024-06-13T00:00 60 2.54 0"
        ),
        ("STATION,NAME,DATE,PRCP\nUS1,\"TOWN, NY\",2024-06-13,0.5", "US1 2024-06-13T00:00 1440 12.7 0"),
        (
            ";Rain\nA 2024 6 13 23 0 0.1\nB 2024 6 13 1 0 1\nB 2024 6 13 2 0 1\nA 2024 6 13 24 0 0.2",
            "A 2024-06-13T23:00 60 7.62 0"
        ),
        ("06/07/2024 14:00:00 0.1\n14:05 0.2\n14.25 0.1", "rain 2024-06-07T14:00 5 10.16 0"),
        (
            "time,station,rain (mm)\n2024-06-13 14:00,A,1\n2024-06-13 14:00,B,5\n2024-06-13 14:05,A,2\n"
                + "2024-06-13 14:05,B,5",
            "A 2024-06-13T14:00 5 3 0"
        ),
        ("id,time,temp,rain_mm\n1,2024-06-13 14:00,-3,1\n2,2024-06-13 14:05,4,2", "rain_mm 2024-06-13T14:00 5 3 0"),
    ];

    private static readonly RainFileOptions InInches = new() { Unit = RainUnit.Inches };

    public static TheoryData<int> SampleNumbers => [.. Enumerable.Range(0, Samples.Length)];

    [Theory]
    [MemberData(nameof(SampleNumbers))]
    public void Each_format_is_read_by_its_own_rules(int number)
    {
        RainRecord record = Read(new ProblemList(), InInches, Samples[number].Text);
        GaugeSummary gauge = record.Gauges[0];
        Assert.Equal(
            Samples[number].Expected,
            $"{gauge.Name} {gauge.From:yyyy-MM-ddTHH:mm} {gauge.Interval.TotalMinutes} "
                + $"{record.Series.TotalMm(0):0.####} {gauge.Gaps.Sum(gap => (gap.To - gap.From).TotalMinutes)}"
        );
    }

    [Theory]
    [MemberData(nameof(SampleNumbers))]
    public void A_damaged_file_is_read_or_refused_and_never_crashes(int number) =>
        Damage
            .To([
                "",
                ",",
                ";",
                " ",
                "\"",
                "\n",
                "#",
                "9",
                "99999",
                "-",
                ":",
                "1e308",
                "\t",
                "[",
                "a",
                "A",
                "24",
                "\u0663",
            ])
            .SampleSeeded(
                damage =>
                {
                    string text = damage(Samples[number].Text);
                    Exception? thrown = Record.Exception(() => Read(new ProblemList(), InInches, text));
                    Assert.True(thrown is null or InputException, $"{text}\n{thrown}");
                },
                150
            );

    [Theory]
    [InlineData("Bacup-rainfall-15min-Qualified.csv", 38.2)]
    [InlineData("produkt_zehn_min_rr_20230524_20241123_05992.excerpt.csv", 415.86)]
    [InlineData("neerslaggeg_DE-BILT_550.txt", 974.7)]
    [InlineData("ncdc_format_new.dat", 706.12)]
    [InlineData("ny304174.dat", 3002.66, "--unit", "in", "--interval", "60")]
    public async Task A_real_file_gives_its_known_total(string name, double totalMm, params string[] options) =>
        Assert.Equal(
            totalMm,
            (await Tool.RunAsync(["rain", Repository.SharedData($"gauges/{name}"), "--json", .. options]))["totalMm"],
            0.005
        );

    [Theory]
    [InlineData(
        "A 2024 6 13 23 0 0.1\nA 2024 6 13 24 0 0.2",
        ":1: error: This SWMM rain file does not say its unit. Add --unit"
    )]
    [InlineData(
        "STATION,DATE,HPCP\nCOOP:1,20240613 01:00,2.54\nCOOP:1,20240613 04:00,0.25",
        ":2: error: This NOAA file does not say its unit"
    )]
    [InlineData("STATIONS_ID;MESS_DATUM;TT_10\n7;202406131410;12.5", ":1: error: This DWD file has no column of rain")]
    public void What_a_file_leaves_open_is_asked_for(string text, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Read(new ProblemList(), new RainFileOptions(), text)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void An_accumulated_sum_is_spread_over_its_period()
    {
        double[] totalsMm = [0];
        Read(
            new ProblemList(),
            new RainFileOptions(),
            "DATE,HPCP,Measurement Flag\n20240613 01:00,99999,a\n20240613 04:00,40,A"
        )
            .Series.TotalsMmBefore(new DateTime(2024, 6, 13, 1, 0, 0), totalsMm);
        Assert.Equal(2.54, totalsMm[0], 9);
    }

    [Fact]
    public void Files_with_different_intervals_become_gauges_on_their_common_step()
    {
        ProblemList problems = new();
        RainRecord record = Read(problems, new RainFileOptions(), Dwd, Knmi);
        double[] totalsMm = [0, 0];
        record.Series.TotalsMmBefore(new DateTime(2024, 6, 13, 22, 30, 0), totalsMm);
        Assert.Equal(["7", "260"], record.Series.Gauges);
        Assert.Equal((10, 1.75, 0.6), (record.Series.Interval.TotalMinutes, totalsMm[0], Math.Round(totalsMm[1], 9)));
        Assert.Contains(problems.All, problem =>
            problem.Place.Line == 3
            && problem.Cause.StartsWith("'7' is missing for 0.5 hours", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void One_stations_files_are_joined_unless_they_overlap()
    {
        RainRecord joined = Read(
            new ProblemList(),
            new RainFileOptions(),
            Dwd,
            Dwd.Replace("0613", "0612", StringComparison.Ordinal)
        );
        Assert.Equal((3, 3.5), (Assert.Single(joined.Gauges).Gaps.Count, joined.Series.TotalMm(0)));
        Assert.Equal(["rain", "rain-2"], Read(new ProblemList(), new RainFileOptions(), Dwd, Dwd).Series.Gauges);
    }

    [Fact]
    public void A_plain_file_that_lists_its_dry_rows_has_a_gap_where_it_skips_some()
    {
        string rows = string.Concat(
            Enumerable.Range(0, 20).Where(hour => hour != 7).Select(hour => $"2024-06-13 {hour}:00,0\n")
        );
        Assert.Equal(
            7,
            Assert.Single(Read(new ProblemList(), new RainFileOptions(), $"time,A\n{rows}").Gauges[0].Gaps).From.Hour
        );
    }

    [Fact]
    public async Task A_run_takes_several_files_and_their_unit()
    {
        using ScratchFolder folder = new();
        string[] files =
        [
            .. Enumerable
                .Range(1, 4)
                .SelectMany(gauge =>
                    (string[])["--rain", folder.Write($"{gauge}.dat", $"RG{gauge} 2024 6 13 1 0 0.{gauge}5")]
                ),
        ];
        string plain = folder.Write("mm.csv", "time,RG1,RG2,RG3,RG4\n2024-06-13 01:00,3.81,6.35,8.89,11.43");
        string[] run = ["simulate", "astlingen", "--strategy", "static", "--interval", "10", "--json"];
        double overflowM3 = (await Tool.RunAsync([.. run, "--rain", plain]))["overflowM3"];
        Assert.True(overflowM3 > 0);
        Assert.Equal(overflowM3, (await Tool.RunAsync([.. run, .. files, "--unit", "in"]))["overflowM3"], 0.01);
    }

    [Fact]
    public void A_settings_file_gives_the_same_hints_as_the_options()
    {
        const string Hints =
            "dateOrder: day-first\ntimeZone: +01:00\nmissing: 77, Fault\nrainUnit: mm/h\nrainIntervalMinutes: 30\n"
            + "rainStamp: end";
        RainFileOptions options = YamlDocument.Read(SourceFile.FromText("fit.yaml", Hints), new ProblemList(), map =>
            RainFileOptions.Read(map, TimeSeriesOptions.Read(map))
        );
        RainRecord record = Read(
            new ProblemList(),
            options,
            "time,A\n01/02/2024 12:00,3\n01/02/2024 13:00,77\n01/02/2024 14:00,fault"
        );
        Assert.Equal(
            (new DateTime(2024, 2, 1, 10, 30, 0), 1.5, 2),
            (record.Series.FirstStart, record.Series.TotalMm(0), record.Gauges[0].Gaps.Count)
        );
    }

    [Fact]
    public async Task Daily_rain_gets_a_warning()
    {
        using ScratchFolder folder = new();
        ToolResult result = await Tool.RunAsync("rain", folder.Write("days.csv", "time,A\n2024-06-13,1\n2024-06-14,2"));
        Assert.Contains("too coarse for control", result.Errors, StringComparison.Ordinal);
        Assert.Contains("3.00", result.Output, StringComparison.Ordinal);
    }

    private static RainRecord Read(ProblemList problems, RainFileOptions options, params string[] texts) =>
        RainFile.ReadAll(texts.Select(text => SourceFile.FromText("rain.txt", text)), options, problems);
}

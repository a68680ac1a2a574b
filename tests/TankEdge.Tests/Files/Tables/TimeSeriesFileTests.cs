using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Files.Tables;

namespace TankEdge.Tests.Files.Tables;

public sealed class TimeSeriesFileTests
{
    private const string Clean = "time,Flow (m3/h),NH4\n2024-06-01T23:00,1234.5,Bad\n2024-06-02T00:00,2000,-0.5\n";

    [Theory]
    [InlineData(Clean)]
    [InlineData($"Site,North\nExported,2024-06-20,Rows,2\n{Clean}")]
    [InlineData("Export,v2\n,flow,NH4,A,V\n2024-06-01 23:00,1234.5,,1,1\n2024-06-02 00:00,2000,-0.5,1,1")]
    [InlineData(
        "time,Flow (m3/h),NH4,Pump 1.10,temp soil 10\n2024-06-01T23:00,1234.5 m3/h,,1,1\n"
            + "2024-06-02T00:00,2000 m3/h,-0.5,1,1"
    )]
    [InlineData(
        "Plant;North\nExported;03.06.2024\n\nZeit;Flow;NH4\n;m³/h;mg/l\n01.06.2024 23:00;1.234,5;-999\n"
            + "01.06.2024 24:00;2.000;-0,5"
    )]
    [InlineData(
        "time,flow,NH4\n6/1/24 11:00 PM,\"1,234.5\",I/O Timeout\n6/2/24 12:00 AM,\"2,000\",-0.5\nAverage,1617,0"
    )]
    [InlineData("Time\tFLOW\tNH4\n2-06-24 0:00\t2\u00A0000\t\u22120,5\n1-06-24 23:00\t1 234,5\t#DIV/0!")]
    [InlineData("# time,flow,NH4\n45444.958333,1234.5,\n45445,2000,-0.5")]
    [InlineData("time,flow,NH4\n1717282800,1234.5,\n1717286400,2000,-0.5\n1717286400,2000,-0.5")]
    [InlineData("Year,Month,Day,Hour,flow,NH4\n2024,6,1,23,1234.5,\n2024,6,2,0,2000,-0.5")]
    [InlineData("Date Time  Flow (m3/h)  NH4\n2024-06-02 01:00+02:00  1234.5  NaN\n2024-06-02 00:00  2000  -0.5")]
    [InlineData("NH4,flow,time,date\n,1234.5,23:00,2024-06-01\n-0.5,2000,00:00,2024-06-02")]
    [InlineData(
        "TOA5,North,CR300\nTIMESTAMP,flow,NH4\nTS,m3/h,mg/l\n,Avg,Smp\n2024-06-01 23:00:00,1234.5,NAN\n"
            + "2024-06-02 00:00:00,2000,-0.5"
    )]
    public void A_table_as_people_save_it_reads_like_the_clean_one(string text)
    {
        TimeSeries series = Read(text);
        Assert.Equal([new DateTime(2024, 6, 1, 23, 0, 0), new DateTime(2024, 6, 2)], series.Times);
        Assert.Equal([1234.5, 2000], series.Values("flow"));
        Assert.Equal([null, -0.5], series.Values("nh_4"));
    }

    [Theory]
    [InlineData("time;A\n2024-06-01;1,234", ":2: error: The number '1,234' is ambiguous", "--decimal-mark")]
    [InlineData("time,A\n01/02/2024,1\n01/03/2024,1", ":2: error: The date '01/02/2024' is ambiguous", "--date-order")]
    [InlineData("time,A\n2024-10-27 02:00,1\n2024-10-27 02:00,2", ":3: error: The time", "--time-zone")]
    public void What_a_table_leaves_open_is_asked_for(string text, string cause, string option)
    {
        string message = Assert.Throws<InputException>(() => Read(text)).Message;
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.Contains(option, message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_options_settle_marks_and_codes() =>
        Assert.Equal(
            [1234, null],
            Read(
                    "time;A\n2024-06-01;1,234\n2024-06-02;9999",
                    new() { DecimalMark = DecimalMark.Point, MissingCodes = ["9999"] }
                )
                .Values("A")
        );

    [Fact]
    public void A_code_among_true_readings_near_it_is_a_reading() =>
        Assert.Equal(
            [-120, -99, null],
            Read("time,Redox\n2024-06-01,-120\n2024-06-02,-99\n2024-06-03,-9999").Values("Redox")
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_hour_that_repeats_is_told_apart_by_the_order_of_the_rows(bool isNewestFirst)
    {
        string[] rows =
        [
            .. ((string[])["01:30", "02:00", "02:30", "02:00", "02:30", "03:00"]).Select(
                (clock, row) => $"2024-10-27 {clock},{row}"
            ),
        ];
        TimeZoneInfo? zone = TimeSeriesOptions.FindTimeZone(
            OperatingSystem.IsWindows() ? "W. Europe Standard Time" : "Europe/Berlin"
        );
        TimeSeries series = Read(
            $"time,A\n{string.Join('\n', isNewestFirst ? rows.Reverse() : rows)}",
            new() { TimeZone = zone }
        );
        Assert.Equal(
            Enumerable.Range(0, 6).Select(row => new DateTime(2024, 10, 26, 23, 30, 0).AddMinutes(30 * row)),
            series.Times
        );
        Assert.Equal([0, 1, 2, 3, 4, 5], series.Values("A"));
    }

    [Fact]
    public void An_unknown_column_gets_a_suggestion() =>
        Assert.Contains(
            "Did you mean 'NH4'?",
            Assert.Throws<InputException>(() => Read(Clean).Values("NH3")).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData('\n', 12_000_001, "12,000,000 rows")]
    [InlineData('x', 70_000, "65536 characters")]
    public void A_file_beyond_a_limit_is_refused(char letter, int count, string limit) =>
        Assert.Contains(
            limit,
            Assert.Throws<InputException>(() => Read(Clean + new string(letter, count))).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("Hackathon_HSY_data.csv", 1536, "2024-11-30T23:45:00Z")]
    [InlineData("waterbench-dmi.csv", 11257, "2025-02-18T00:00:00Z")]
    [InlineData("waterbench-wwtp.csv", 9868, "2025-02-18T00:00:00Z")]
    [InlineData("wwdata-201301.excerpt.txt", 2591, "2013-01-09T23:55:00Z")]
    public async Task A_real_table_loads(string name, int rows, string last)
    {
        ToolResult result = await Tool.RunAsync("series", Repository.SharedData($"measurements/{name}"), "--json");
        Assert.Equal((rows, last), (result["rows"], result.Json.GetProperty("to").GetString()));
    }

    [Fact]
    public void A_damaged_table_is_read_or_refused_and_never_crashes() =>
        Damage
            .To([
                "",
                ",",
                ";",
                " ",
                "\"",
                "\n",
                "#",
                "45444",
                "-",
                ":",
                ".",
                "1e308",
                "\t",
                "/",
                "Jan",
                "+99",
                "\uFF11",
                "-- --\n",
            ])
            .SampleSeeded(
                damage =>
                {
                    Exception? thrown = Record.Exception(() => Read(damage(Clean)));
                    Assert.True(thrown is null or InputException, $"{damage(Clean)}\n{thrown}");
                },
                3000
            );

    private static TimeSeries Read(string text, TimeSeriesOptions? options = null) =>
        TimeSeriesFile.Read(
            SourceFile.FromText("plant.csv", text),
            options ?? new TimeSeriesOptions(),
            new ProblemList()
        );
}

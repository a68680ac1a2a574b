using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files;
using TankEdge.Files.Rain;
using TankEdge.Files.Tables;

namespace TankEdge.Tests.Files.Rain;

public sealed class RainFileTests
{
    private const string Clean =
        "time,A,B\n2024-06-13T14:00:00,0.5,0\n2024-06-13T14:10:00,1.5,0.25\n2024-06-13T14:25:00,0,1\n";

    [Theory]
    [InlineData(Clean)]
    [InlineData(
        "time,A,B\n-,mm,-\n2024-06-13T14:00,0.5,0\n2024-06-13T14:10,1.5,0.25\n2024-06-13T14:25,0,1\nTotal,2,1.25"
    )]
    [InlineData("time;A;B\r\n13.06.2024 14:00;0,5;0\r\n13.06.2024 14:10;1,5;0,25\r\n13.06.2024 14:25;0;1\r\n;;\r\n")]
    [InlineData(
        "Rain, June\n\nDate\tTime\tA\tB\n6/13/2024\t2:00 PM\t.5\t0\n\n6/13/2024\t2:10 PM\t1.5\t0.25\n"
            + "6/13/2024\t2:25 PM\t0\t1"
    )]
    [InlineData(
        "sep=,\n\"time\",\"A\",\"B\",\n\"2024-06-13 16:25+02:00\",\"0\",\"1\",\n"
            + "\"2024-06-13 14:10Z\",\"1,5\",\"0,25\",\n\"13-Jun-2024 14:00\",\"0,5\",\"0\",\n"
    )]
    [InlineData(
        "A, B, time\n0.5, 0, 2024/06/13 14:00\n# checked\n1.5, 2.5e-1, 2024/06/13 14:10\n"
            + "0, 1, 2024/06/13 14:24:59.999\n"
    )]
    public void A_file_as_people_save_it_reads_like_the_clean_one(string text)
    {
        ProblemList problems = new();
        RainSeries rain = Read(text, problems);
        Assert.Equal(["A", "B"], rain.Gauges);
        Assert.Equal(
            (new DateTime(2024, 6, 13, 14, 0, 0), 5.0, 2.0, 1.25),
            (rain.FirstStart, rain.Interval.TotalMinutes, rain.TotalMm(0), rain.TotalMm(1))
        );
        Assert.Empty(problems.All);
    }

    [Theory]
    [InlineData("1.5,", "-1.5,", ":3: error: '-1.5' under 'A' is not a depth")]
    [InlineData("1.5,", "wet,", ":3: error: 'wet' under 'A'")]
    [InlineData("1.5,", "1,5,", ":3: error: The row has more values")]
    [InlineData("1.5,", "999,", ":3: error: More than 130 mm in 5 minutes")]
    [InlineData("14:10", "14:00", ":3: error: The time 2024-06-13T14:00:00 also stands on line 2")]
    [InlineData("13T14:10", "31T14:10", ":3: error: '2024-06-31T14:10:00' is not a time")]
    [InlineData("13T14:00", "31T14:00", ":2: error: '2024-06-31T14:00:00' is not a time")]
    [InlineData("time,A,B\n", "", ":1: error: Found no header")]
    [InlineData("T14:00:00", " 14.00", ":2: error: '2024-06-13 14.00' is not a time")]
    [InlineData("2024-06-13T", "24-06-13 ", ":2: error: The date '24-06-13 14:00:00' is ambiguous")]
    [InlineData("time,A,", "time,Plant_in,", ":1: error: The unit 'in' of 'Plant_in' is not clear. Add --unit")]
    [InlineData("A,B", "Flow,Level", ":1: error: This is a table of measurements")]
    [InlineData("0.5,0", "0.5,\"0", ":2: error: A quotation mark is not closed")]
    [InlineData("A,B", "A,a", ":1: error: Two columns are named 'A'")]
    public void A_fault_is_refused_with_its_line(string sound, string faulty, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InputException>(() =>
                    Read(Clean.Replace(sound, faulty, StringComparison.Ordinal), new ProblemList())
                )
                .Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("")]
    [InlineData("NaN")]
    [InlineData("-999")]
    public void A_missing_value_is_reported(string gap)
    {
        ProblemList problems = new();
        Assert.Equal(0.5, Read(Clean.Replace("1.5", gap, StringComparison.Ordinal), problems).TotalMm(0));
        Assert.Equal(3, Assert.Single(problems.All).Place.Line);
    }

    [Theory]
    [InlineData("time,A,", "time,Rain (in),", 50.8)]
    [InlineData("B\n", "B\nUTC,mm/h,mm/h\n", 2.0 / 12)]
    public void A_unit_that_the_file_names_is_converted(string plain, string named, double totalMm) =>
        Assert.Equal(
            totalMm,
            Read(Clean.Replace(plain, named, StringComparison.Ordinal), new ProblemList()).TotalMm(0),
            9
        );

    [Fact]
    public void A_column_of_remarks_is_left_out_with_a_note()
    {
        ProblemList problems = new();
        Assert.Equal(["A"], Read("time,A,Remarks\n2024-06-13T14:00,1,\n2024-06-13T14:05,1,checked", problems).Gauges);
        Assert.Contains("'Remarks' holds no number", Assert.Single(problems.All).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void An_ambiguous_date_asks_for_the_option_that_settles_it()
    {
        const string Text = "time,A\n01/02/2024 00:00,1\n01/02/2024 00:05,1\n";
        Assert.Contains(
            "--date-order",
            Assert.Throws<InputException>(() => Read(Text, new ProblemList())).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(
            2,
            Read(Text, new ProblemList(), new RainFileOptions { DateOrder = DateOrder.DayFirst }).FirstStart.Month
        );
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_and_never_crashes() =>
        Damage
            .To(["", ",", ";", "\"", "\n", "9999", "-", ":", "T", "1e308", "\t", "/", "Jan", "+99"])
            .SampleSeeded(
                damage =>
                    Assert.True(
                        Record.Exception(() => Read(damage(Clean), new ProblemList())) is null or InputException,
                        damage(Clean)
                    ),
                3000
            );

    private static RainSeries Read(string text, ProblemList problems, RainFileOptions? options = null) =>
        RainFile.Read(SourceFile.FromText("rain.csv", text), options ?? new RainFileOptions(), problems);
}

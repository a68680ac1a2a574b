using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;
using TankEdge.Swmm.Water;
using static TankEdge.Tests.Swmm.Water.WaterModel;

namespace TankEdge.Tests.Swmm.Water;

public class ModelRainTests
{
    private const string Stations = """
        ; Two stations
        A 2024 6 2 23 0 9
        B 2024 6 3 0 0 50
        A 2024 6 3 0 0 11
        A 2024 6 3 0 30 14
        A 2024 6 3 1 30 2
        """;

    [Theory]
    [InlineData("INTENSITY", "0:00 4 0:30 6 25:00 2", 5, 6)]
    [InlineData("VOLUME", "0 4 0.5 6 25 2", 10, 12)]
    [InlineData("CUMULATIVE", "0:00 4 0:30 6 25:00 2", 6, 8)]
    [InlineData("VOLUME", "06/03/2024 0:00 4 0:45 6 JUN-04-2024 1:00 2", 7, 12)]
    public void A_series_gives_its_depths(string format, string points, double firstHourMm, double allMm)
    {
        InpModel model = Of($"{Roof}[RAINGAGES]\nG {format} 0:30 1 TIMESERIES rain\n[TIMESERIES]\nrain {points}");
        RainSeries rain = ModelRain.Of(model)!.Series;
        Assert.Equal((firstHourMm, allMm), (MmBefore(rain, Start.AddHours(1)), rain.TotalMm(0)));
        Assert.Equal(Start.AddHours(25.5), rain.LastStart + rain.Interval);
    }

    [Theory]
    [InlineData("VOLUME", "a MM", 34, 36)]
    [InlineData("CUMULATIVE", "A MM", 14, 16)]
    [InlineData("INTENSITY", "B IN", 635, 635)]
    [InlineData("VOLUME", "A MM 06/03/2024", 25, 27)]
    public void A_file_gives_the_depths_of_the_station(string format, string station, double earlyMm, double allMm)
    {
        RainSeries rain = WithFile($"G {format} 0:30 1 FILE \"C:\\Rain\\rain.dat\" {station}", Stations)!.Series;
        Assert.Equal(earlyMm, MmBefore(rain, Start.AddHours(1)), 1e-9);
        Assert.Equal(allMm, rain.TotalMm(0), 1e-9);
    }

    [Fact]
    public void A_series_may_lie_in_a_file() =>
        Assert.Equal(
            5,
            WithFile(
                "G VOLUME 0:30 1 TIMESERIES rain\n[TIMESERIES]\nrain FILE rain.dat",
                ";Remark\n06/03/2024 1:00 2\n\n1:30 3\n"
            )!
                .Series.TotalMm(0)
        );

    [Theory]
    [InlineData("other.dat A", Stations, "other.dat: error: There is no such file")]
    [InlineData("rain.dat C", Stations, "'G': Its file has no station 'C'")]
    [InlineData("rain.dat A", Stations + "\nA 2024 6 3 1 0 2", "rain.dat:7: error: 'A': This time is not after")]
    public void A_faulty_file_is_refused(string source, string text, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => WithFile($"G VOLUME 0:30 1 FILE {source} MM", text)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Only_gauges_that_something_uses_are_read()
    {
        GaugeColumns rain = ModelRain.Of(
            Of(
                Shower
                    + "[RAINGAGES]\nIdle VOLUME 1:00 1 FILE none.dat X MM\nRuled VOLUME 0:10 1 TIMESERIES rain\n"
                    + "[CONTROLS]\nRULE wet\nIF GAGE Ruled INTENSITY > 1\nTHEN PUMP P STATUS = ON"
            )
        )!;
        Assert.Equal([0, -1, 1], rain.Columns);
        Assert.Equal(["G", "Ruled"], rain.Series.Gauges);
    }

    [Fact]
    public void A_model_that_ignores_rain_has_none() =>
        Assert.Null(ModelRain.Of(Of(Shower + "[OPTIONS]\nIGNORE_RAINFALL YES")));

    private static double MmBefore(RainSeries rain, DateTime utc)
    {
        double[] totalsMm = new double[rain.Gauges.Count];
        rain.TotalsMmBefore(utc, totalsMm);
        return totalsMm[0];
    }

    private static GaugeColumns? WithFile(string gauge, string text)
    {
        using ScratchFolder folder = new();
        File.WriteAllText(folder.PathTo("rain.dat"), text);
        File.WriteAllText(folder.PathTo("model.inp"), $"{Roof}[RAINGAGES]\n{gauge}");
        return ModelRain.Of(At(folder.PathTo("model.inp")));
    }
}

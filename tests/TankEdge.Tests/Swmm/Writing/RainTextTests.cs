using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files;
using TankEdge.Files.Rain;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Water;
using TankEdge.Swmm.Writing;
using static TankEdge.Tests.Swmm.Water.WaterModel;

namespace TankEdge.Tests.Swmm.Writing;

public class RainTextTests
{
    [Theory]
    [InlineData("VOLUME 1:00", "1:00 10", 10)]
    [InlineData("VOLUME 0:00:01", "1:00 0.0001234", 0.0001234)]
    [InlineData("VOLUME 48:00", "0 7 96 1", 8)]
    [InlineData("VOLUME 0:05", "0 1 0.084 2 0.1675 3", 6)]
    [InlineData("VOLUME 0:10", "0:00 1 0:25 2", 3)]
    [InlineData("INTENSITY 6:00", "0 500", 3000)]
    public void The_file_reads_back_to_the_same_depths(string format, string points, double allMm)
    {
        InpModel model = Of($"{Roof}[RAINGAGES]\nG {format} 1 TIMESERIES rain\n[TIMESERIES]\nrain {points}");
        RainSeries read = ReadBack(model);
        Assert.Equal(allMm, read.TotalMm(0), 1e-6 * allMm);
        Assert.Equal(ModelRain.Of(model)!.Series.Interval, read.Interval);
    }

    [Fact]
    public void Any_number_of_gauges_with_any_names_keep_their_own_rain()
    {
        string[] names =
        [
            .. "station site Flow Storm_in Rain_in id time date 1 2.5 Rain é/ü é?ü".Split(' '),
            .. Enumerable.Range(0, 100).Select(number => $"RG{number}"),
        ];
        InpModel model = Of(
            Shower
                + string.Concat(
                    names.Select(
                        (name, place) =>
                            $"[RAINGAGES]\n{name} VOLUME 0:30 1 TIMESERIES s{place}\n"
                            + $"[TIMESERIES]\ns{place} {place} {place + 11}\n"
                            + $"[SUBCATCHMENTS]\nS{place} {name} Out 1 100 100 1 0\n"
                    )
                )
        );
        RainSeries read = ReadBack(model);
        Assert.Equal(ModelRain.IdsOf(model), read.Gauges);
        Assert.All(read.Gauges.Index(), gauge => Assert.Equal(10 + gauge.Index, read.TotalMm(gauge.Index), 1e-6));
    }

    private static RainSeries ReadBack(InpModel model) =>
        RainFile.Read(
            SourceFile.FromText("rain.csv", string.Join('\n', RainText.Of(model)!)),
            new RainFileOptions(),
            new ProblemList()
        );
}

using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Simulation.Rain;

public sealed class RainGeneratorTests
{
    private const int Years = 60;

    private static readonly DateTime Start = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    [Fact]
    public void Generated_rain_has_the_chains_mean_depth_and_a_fit_finds_its_figures_again()
    {
        // Wet for 0.0075 / 0.1075 of the time, at 0.6 × 2 mm/h: 733 mm a year.
        RainSeries rain = Make(RainGenerator.Usual);
        RainGenerator fitted = RainFit.Of(rain, withStorms: false)!;
        double[] ratios =
        [
            rain.TotalMm(0) / Years / 733,
            fitted.WetAfterDry.Average() / 0.0075,
            fitted.DryAfterWet.Average() / 0.1,
            fitted.Shape / 0.6,
            fitted.ScaleMmPerHour / 2,
        ];
        Assert.All(ratios, ratio => Assert.Equal(1, ratio, 0.04));
        Assert.Equal((0, 0), (fitted.PauseShare, fitted.Persistence));
    }

    [Fact]
    public void Storms_keep_the_intensities_distribution_and_a_fit_finds_their_figures_again()
    {
        // A storm has 2 spells of 10 quarter hours and 1 pause of 2, and 133.3 dry ones follow. So it is wet for
        // 20 / 155.3 of the time, at 1.2 mm/h: 1,353 mm a year.
        RainSeries rain = Make(RainGenerator.Usual with { PauseShare = 0.5, WetAfterPause = 0.5, Persistence = 0.7 });
        RainGenerator fitted = RainFit.Of(rain, withStorms: true)!;
        double[] ratios =
        [
            rain.TotalMm(0) / Years / 1353,
            fitted.Shape / 0.6,
            fitted.ScaleMmPerHour / 2,
            fitted.Persistence / 0.7,
        ];
        Assert.All(ratios, ratio => Assert.Equal(1, ratio, 0.04));

        // The fit also takes for pauses those gaps between storms that are under six hours: 1 - 0.9925^23 of them.
        Assert.Equal(0.5 + (0.5 * 0.159), fitted.PauseShare, 0.01);
    }

    [Theory]
    [InlineData("bsm-sewer")]
    [InlineData("nancy")]
    public void The_papers_rain_is_the_fit_to_the_recorded_year(string name)
    {
        static double[] FiguresOf(SourceFile file)
        {
            RainGenerator rain = ScenarioFile.Read(file, new ProblemList()).RainGenerator!;
            return
            [
                .. rain.WetAfterDry,
                .. rain.DryAfterWet,
                rain.Shape,
                rain.ScaleMmPerHour,
                rain.PauseShare,
                rain.WetAfterPause,
                rain.Persistence,
            ];
        }

        // The first row belongs to the year before. The fit ends with the first gauge's last rain, on 28 December.
        using ScratchFolder folder = new();
        IEnumerable<string> rows = File.ReadLines(Repository.SharedData("luxembourg/haute-sure-2010.csv"))
            .Where(row => !row.StartsWith("2010-01-01 00:00", StringComparison.Ordinal))
            .TakeWhile(row => !row.StartsWith("2010-12-29", StringComparison.Ordinal));
        string record = folder.Write("rain.csv", string.Join('\n', rows));
        string text = $"""
            kind: scenario
            version: 1
            basedOn: astlingen
            rainGenerator:
              fitTo: '{record}'
              rainStamp: end
              fitStorms: true
            """;
        Assert.All(FiguresOf(SourceFile.FromText("fit.yaml", text)).Zip(FiguresOf(ScenarioFile.Find(name))), pair =>
            Assert.Equal(1, pair.Second / pair.First, 0.01)
        );
    }

    private static RainSeries Make(RainGenerator generator) =>
        generator.Make(["one"], Start, Start.AddDays(365 * Years), seed: 1);
}

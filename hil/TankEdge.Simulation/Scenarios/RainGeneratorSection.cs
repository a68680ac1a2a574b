using TankEdge.Core.Problems;
using TankEdge.Files.Rain;
using TankEdge.Files.Tables;
using TankEdge.Files.Yaml;
using TankEdge.Simulation.Rain;

namespace TankEdge.Simulation.Scenarios;

/// <summary>Reads a scenario's rain generator, and fits it where the scenario names a record.</summary>
internal static class RainGeneratorSection
{
    public static RainGenerator? Read(YamlMap map)
    {
        RainGenerator usual = RainGenerator.Usual;
        RainGenerator? generator = new(
            ByMonth(
                map,
                "wetAfterDry",
                "The chance that a dry quarter hour is followed by a wet one",
                usual.WetAfterDry[0]
            ),
            ByMonth(map, "dryAfterWet", "The chance that a wet one is followed by a dry one", usual.DryAfterWet[0]),
            map.Number(
                "shape",
                new Limits(0.05, 50),
                "The shape of the gamma distribution of the intensity.",
                usual.Shape
            ),
            map.Number("scaleMmPerHour", new Limits(0.01, 50), "Its scale.", usual.ScaleMmPerHour)
        )
        {
            PauseShare =
                map.Number(
                    "pausePercent",
                    new Limits(0, 99),
                    "The share of the wet spells after which the storm only pauses.",
                    0
                ) / 100,
            WetAfterPause = map.Number(
                "wetAfterPause",
                new Limits(0.01, 1),
                "The chance that a quarter hour of a pause is followed by a wet one.",
                usual.WetAfterPause
            ),
            Persistence = map.Number(
                "persistence",
                new Limits(0, RainFit.PersistenceMax),
                "The correlation of a wet quarter hour's intensity with that of the one before in its storm.",
                0
            ),
        };
        double days = map.Number("days", new Limits(1, 36500), "The length of a run without --to.", 364);
        double spread =
            map.Number(
                "spreadPercent",
                new Limits(0, 100),
                "How much the gauges differ, in each wet spell and each quarter hour.",
                0
            ) / 100;
        var options = RainFileOptions.Read(map, TimeSeriesOptions.Read(map));
        bool fitsStorms = map.Flag("fitStorms", "Fit the pauses and the persistence too. Otherwise a fit has none.");
        if (map.OptionalPath("fitTo", "A rain file to whose first gauge the figures are fitted instead.") is { } path)
            generator = Fit(map, path, options, fitsStorms);
        else if (fitsStorms)
            map.Refuse("fitStorms", "There is no record to fit to.", "Name a rain file in 'fitTo'.");

        return map.IsPresent && generator is not null ? generator with { Days = days, Spread = spread } : null;
    }

    private static RainGenerator? Fit(YamlMap map, string path, RainFileOptions options, bool withStorms)
    {
        try
        {
            RainGenerator? fitted = RainFit.Of(RainFile.Read(path, options, map.Problems), withStorms);
            if (fitted is null)
            {
                map.Refuse(
                    "fitTo",
                    "The record has too little rain, or too even a rain, to fit to.",
                    "Give one of at least a month; a year is better."
                );
            }

            return fitted;
        }
        catch (InputException refused)
        {
            map.Refuse("fitTo", $"The rain file is refused: {refused.Problems[0]}", "");
            return null;
        }
    }

    private static double[] ByMonth(YamlMap map, string key, string about, double usual)
    {
        double[] chances = map.Numbers(
            key,
            Limits.Fraction,
            $"{about}: a list of one figure, or of twelve from January. By default [{usual}]."
        ) ?? [usual];
        if (chances.Length is not (1 or 12))
            map.Refuse(key, $"There are {chances.Length} figures.", "Give one, or one for each month.");
        return chances.Length == 12 ? chances : [.. Enumerable.Repeat(chances.FirstOrDefault(), 12)];
    }
}

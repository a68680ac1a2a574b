using TankEdge.Files.Yaml;
using TankEdge.Planning.Observers;
using TankEdge.Process;
using TankEdge.Process.Influent;

namespace TankEdge.Coordinator.Networks;

/// <summary>Reads the soft sensor: sewage in dry weather, and how rain changes it.</summary>
internal static class SewageSection
{
    public static SewageSettings Read(YamlMap map)
    {
        SewageSettings usual = new();
        double Strength(string key, string about, double byDefault) =>
            map.Number(key, new Limits(0.1, 1e5), about, Math.Round(byDefault));
        double codGM3 = Strength("dryCodMgL", "COD in dry weather.", usual.Dry.CodG);
        double ammoniumGM3 = Strength("dryAmmoniumMgL", "Ammonium in dry weather, as nitrogen.", usual.Dry.AmmoniumG);
        double tknGM3 = Strength("dryTknMgL", "TKN in dry weather.", usual.Dry.TknG);
        if (tknGM3 < ammoniumGM3 && map.AreSound("dryTknMgL", "dryAmmoniumMgL"))
            map.Refuse("dryTknMgL", "TKN includes the ammonium, so it cannot be less.", "Give both, as nitrogen.");
        double soluble = usual.Dry.SolubleCodG / usual.Dry.CodG;
        return new SewageSettings
        {
            Dry = Parcel.Of(
                1,
                codGM3 * soluble,
                codGM3 * (1 - soluble),
                ammoniumGM3,
                Math.Max(tknGM3 - ammoniumGM3, 0)
            ),
            Ammonium = ReadModel(map.Section("ammonium", "How rain changes the ammonium."), usual.Ammonium),
            Cod = ReadModel(map.Section("cod", "How rain changes the COD."), usual.Cod),
            WashOff = ReadWashOff(
                map.Section("washOff", "Follows sewage, runoff and street dirt apart, in place of ammonium and cod.")
            ),
        };
    }

    private static WashOffSettings? ReadWashOff(YamlMap map)
    {
        WashOffSettings usual = new();
        WashOffSettings settings = new()
        {
            RunoffCodGM3 = map.Number(
                "runoffCodMgL",
                new Limits(0, 1e4),
                "A first guess of the COD in runoff from clean ground.",
                usual.RunoffCodGM3
            ),
            RunoffAmmoniumGM3 = map.Number(
                "runoffAmmoniumMgL",
                new Limits(0, 1000),
                "The same for ammonium, as nitrogen.",
                usual.RunoffAmmoniumGM3
            ),
            DirtGPerHa =
                1000
                * map.Number(
                    "dirtCodKgPerHa",
                    new Limits(0, 1000),
                    "A first guess of the COD on paved ground after a long dry spell.",
                    usual.DirtGPerHa / 1000
                ),
            BuildUpS = map.Number(
                "buildUpS",
                new Limits(3600, 100 * 86400),
                "The time in which clean ground regains 63 % of that.",
                usual.BuildUpS
            ),
        };
        return map.IsPresent ? settings : null;
    }

    private static InfluentParameters ReadModel(YamlMap map, InfluentParameters usual)
    {
        Limits dilution = new(0, 2);
        Limits span = new(0, 7 * 86400);
        Limits rate = new(0, 100);
        return usual with
        {
            LargeDilution = map.Number(
                "largeDilution",
                dilution,
                "a1 of a large event. At 1 the load stays that of dry weather.",
                usual.LargeDilution
            ),
            LargeOnsetS = map.Number(
                "largeOnsetS",
                span,
                "a2 of a large event: the time until dilution is complete.",
                usual.LargeOnsetS
            ),
            MediumDilution = map.Number("mediumDilution", dilution, "a1 of a medium event.", usual.MediumDilution),
            MediumOnsetS = map.Number("mediumOnsetS", span, "a2 of a medium event.", usual.MediumOnsetS),
            RecoveryGM3S = map.Number(
                "recoveryMgLPerSecond",
                rate,
                "a3: how fast the concentration returns.",
                usual.RecoveryGM3S
            ),
            FlushPeakGM3 = map.Number(
                "flushPeakMgL",
                new Limits(0, 1e4),
                "a4: what the first flush adds at its start.",
                usual.FlushPeakGM3
            ),
            FlushFallGM3S = map.Number(
                "flushFallMgLPerSecond",
                rate,
                "a5: how fast the first flush falls off.",
                usual.FlushFallGM3S
            ),
            SmallRateGM3S = map.Number(
                "smallRateMgLPerSecond",
                rate,
                "a6: how fast a small event dilutes.",
                usual.SmallRateGM3S
            ),
        };
    }
}

using TankEdge.Files.Yaml;
using TankEdge.Process;

namespace TankEdge.Coordinator.Networks;

/// <summary>Reads a stream of sewage that is given by its flow and its daily loads.</summary>
internal static class LoadSection
{
    /// <summary>A day of it, or nothing if the section is absent.</summary>
    public static Parcel Read(YamlMap map)
    {
        double Grams(string key, string about) => map.Number(key, new Limits(0, 1e6), about, 0) * 1000;
        double volumeM3 = map.Number("flowLps", new Limits(0.01, 1e5), "The mean flow.") * 86.4;
        Parcel day = Parcel.Of(
            volumeM3,
            Grams("solubleCodKgPerDay", "Dissolved COD."),
            Grams("particulateCodKgPerDay", "Particulate COD."),
            Grams("ammoniumKgPerDay", "Ammonium, as nitrogen."),
            Grams("organicNitrogenKgPerDay", "TKN less the ammonium."),
            Grams("nitrateKgPerDay", "Nitrate, as nitrogen."),
            Grams("phosphateKgPerDay", "Phosphate, as phosphorus.")
        );
        return map.IsPresent ? day : default;
    }
}

using TankEdge.Core.Networks;
using TankEdge.Core.Runoff;
using TankEdge.Files.Yaml;

namespace TankEdge.Coordinator.Networks;

/// <summary>Reads <c>control.forecastFeed</c>, and the catchments' positions that it goes by.</summary>
internal static class FeedSection
{
    // Open-Meteo counts each place as a call. This many, every 15 minutes, stay within 10,000 a day.
    private const int PlacesMax = 100;

    /// <summary>Null unless a provider is named.</summary>
    public static FeedSettings? Read(YamlMap map, Network network)
    {
        FeedProvider provider = map.Choice("provider", "Who is asked. With none, nobody is.", FeedProvider.None);
        string? contact = map.OptionalText("contact", "Your mail or web address, which the provider is told.");
        string? address = map.OptionalText(
            "address",
            "The address to ask, without a query. By default the provider's."
        );
        string? keyFile = map.OptionalPath("keyFile", "For open-meteo: a file that holds a customer's key.");
        if (provider == FeedProvider.None)
        {
            if (map.IsPresent && !map.IsBlank)
                map.Require("provider");
            return null;
        }

        map.Require("contact");
        if (contact is not null && !IsContact(contact))
            map.Refuse("contact", "This is no mail or web address.", "Give one in plain ASCII, without brackets.");
        if (keyFile is not null && provider != FeedProvider.OpenMeteo)
            map.Refuse("keyFile", "Only open-meteo takes a key.", "Remove it.");
        if (keyFile is null && address is null && provider == FeedProvider.OpenMeteo)
            map.Warn("provider", "Open-Meteo is free for non-commercial use only.", "A customer adds keyFile.");
        return new FeedSettings(provider, contact ?? "", PlacesOf(network, map))
        {
            Address = address is null ? null : ReadAddress(map, address, hasKey: keyFile is not null),
            KeyFile = keyFile,
        };
    }

    public static GeoPoint? ReadPosition(YamlMap map)
    {
        double? north = map.OptionalNumber("latitude", new Limits(-90, 90), "Its middle, in degrees north.");
        double? east = map.OptionalNumber("longitude", new Limits(-180, 180), "Its middle, in degrees east.");
        if (!map.IsBlank && map.Has("latitude") != map.Has("longitude"))
            map.Require(map.Has("latitude") ? "longitude" : "latitude");
        return north is null || east is null ? null : new GeoPoint(north.Value, east.Value);
    }

    private static bool IsContact(string text) =>
        text.Length <= 200
        && text.Contains('.', StringComparison.Ordinal)
        && text.All(letter => letter is >= ' ' and <= '~' and not ('(' or ')' or '\\'));

    private static Uri? ReadAddress(YamlMap map, string text, bool hasKey)
    {
        if (
            !Uri.TryCreate(text, UriKind.Absolute, out Uri? address)
            || address is not { Scheme: "http" or "https", UserInfo: "", Query: "", Fragment: "" }
        )
        {
            map.Refuse("address", "This is no address of a feed.", "Write https://HOST/PATH, without a user or query.");
            return null;
        }

        if (hasKey && address is { Scheme: "http", IsLoopback: false })
            map.Refuse("address", "The key would be sent in the clear.", "Use https.");
        return address;
    }

    private static (string, GeoPoint)[] PlacesOf(Network network, YamlMap map)
    {
        (string Gauge, GeoPoint)[] places =
        [
            .. network
                .Catchments.Where(area => area.Position is not null)
                .GroupBy(area => area.Gauge, (gauge, areas) => (gauge, MiddleOf([.. areas]))),
        ];
        string[] unplaced = [.. network.Gauges.Except(places.Select(place => place.Gauge))];
        if (places.Length is 0 or > PlacesMax)
        {
            map.Refuse(
                "provider",
                $"A feed is asked for 1 to {PlacesMax} gauges, and {places.Length} have a catchment with a position.",
                "Give catchments a latitude and a longitude, or take them from some."
            );
        }
        else if (unplaced.Length > 0)
        {
            map.Warn(
                "provider",
                $"No catchment of {Node.CoordinatorAlarm.Listed(unplaced)} has a position, "
                    + "so the others' mean is used.",
                "Give one a latitude and a longitude."
            );
        }

        return places;
    }

    private static GeoPoint MiddleOf(Catchment[] areas)
    {
        double Mean(Func<GeoPoint, double> degrees) =>
            areas.Sum(area => area.Surface.AreaM2 * degrees(area.Position.GetValueOrDefault()))
            / areas.Sum(area => area.Surface.AreaM2);
        return new GeoPoint(Mean(point => point.LatitudeDeg), Mean(point => point.LongitudeDeg));
    }
}

using System.Globalization;

namespace TankEdge.Core.Tanks;

/// <summary>
/// A tank in the keys of its file, as <c>depthM=5 volumeM3=1948</c>. An edge reports its tank so, and the coordinator
/// compares that with the network file.
/// </summary>
public static class TankKeys
{
    public const string Depth = "depthM";
    private const string Flow = "openFlowLps";
    private const double Tolerance = 0.01;

    /// <summary>Keys whose values may follow from others come after those.</summary>
    public static string Of(Tank tank)
    {
        StorageCurve storage = tank.Storage;
        IEnumerable<(string Key, object? Value)> outlets =
            tank.Outlet.Parts.Count == 0
                ? OfOutlet(tank, "outlet.", "")
                : tank.Outlet.Parts.SelectMany(part =>
                    OfOutlet(tank.Through(part), $"outlets.{part.Id}.", $"outlets.{part.Id}.")
                );
        (string Key, object? Value)[] keys =
        [
            (Depth, storage.DepthM),
            ("volumeM3", storage.CapacityM3),
            ("bypassLps", (tank.BypassM3s ?? 0) * 1000),
            ("weir.lengthM", tank.Weir?.LengthM),
            .. outlets,
            ("curve.halfDepthM3", storage.VolumeM3At(storage.DepthM / 2)),
            ("permit.passForwardLps", tank.Permit?.PassForwardM3s * 1000),
            ("permit.flowMinLps", tank.Permit?.FlowMinM3s * 1000),
            ("permit.emptyWithinHours", tank.Permit?.EmptyWithinS / 3600),
        ];
        return string.Join(
            ' ',
            keys.Where(key => key.Value is not null)
                .Select(key => string.Create(CultureInfo.InvariantCulture, $"{key.Key}={key.Value:G6}"))
        );
    }

    /// <summary>The first key that both have, with values that are more than 1 % apart.</summary>
    public static (string Key, string Value, string OtherValue)? FirstDifference(string keys, string others)
    {
        ILookup<string, string> other = Parse(others).ToLookup(pair => pair.Key, pair => pair.Value);
        foreach ((string key, string value) in Parse(keys))
        {
            if (other[key].FirstOrDefault() is { } otherValue && !AreAlike(value, otherValue))
                return (key, value, otherValue);
        }

        return null;
    }

    public static double? NumberOf(string keys, string key) =>
        ToNumber(Parse(keys).FirstOrDefault(pair => pair.Key == key).Value);

    /// <param name="outletId">Null for all of the tank's outlets together.</param>
    public static double? OpenFlowLps(string keys, string? outletId) =>
        outletId is not null ? NumberOf(keys, $"outlets.{outletId}.{Flow}")
        : keys.Length == 0 ? null
        : Parse(keys)
            .Where(pair => pair.Key.EndsWith(Flow, StringComparison.Ordinal))
            .Sum(pair => ToNumber(pair.Value));

    private static (string, object?)[] OfOutlet(Tank tank, string outlet, string control) =>
        [
            ($"{outlet}type", Names.Of(tank.Outlet.Kind)),
            (outlet + Flow, tank.Outlet.RatedFlowM3s * 1000),
            ($"{outlet}invertM", tank.Outlet.InvertM),
            ($"{control}controlled", tank.Controlled ? "true" : "false"),
            ($"{control}staticOpening", tank.StaticOpening),
            ($"{control}autonomousCeilingLps", tank.AutonomousCeilingM3s * 1000),
        ];

    private static IEnumerable<(string Key, string Value)> Parse(string keys) =>
        keys.Split(' ')
            .Select(pair => pair.Split('='))
            .Where(pair => pair.Length == 2)
            .Select(pair => (pair[0], pair[1]));

    private static double? ToNumber(string? text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double number) ? number : null;

    private static bool AreAlike(string one, string other) =>
        one == other || Math.Abs((ToNumber(one) / ToNumber(other)) - 1 ?? 1) <= Tolerance;
}

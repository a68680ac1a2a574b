using System.Globalization;
using System.Text.RegularExpressions;
using TankEdge.Core.Tanks;
using TankEdge.Swmm.Reduction;

namespace TankEdge.Swmm.Writing;

/// <summary>The pieces of YAML that the imported files share.</summary>
internal static partial class Yaml
{
    /// <summary>To five significant digits.</summary>
    public static string Number(double value) =>
        double.Parse(value.ToString("G5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .ToString("0.############", CultureInfo.InvariantCulture);

    public static string Lps(double flowM3s) => Number(Math.Clamp(flowM3s * 1000, 0.001, 1e8));

    /// <summary>In quotes, unless it can only be read as this text.</summary>
    public static string Text(string text) =>
        Plain().IsMatch(text) ? text : $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    /// <summary>Users' text made safe to stand in a comment.</summary>
    public static string Remark(string text) =>
        string.Concat(
            text.Select(letter =>
                char.IsControl(letter)
                || char.IsSurrogate(letter)
                || letter is '\u2028' or '\u2029' or '\uFEFF' or >= '\uFFFE'
                    ? '?'
                    : letter
            )
        );

    public static IEnumerable<string> Indented(this IEnumerable<string> lines) => lines.Select(line => $"  {line}");

    /// <summary>A key with its lines under it; nothing if there are none.</summary>
    public static IEnumerable<string> Section(string key, IEnumerable<string> lines) =>
        lines.ToArray() is [_, ..] all ? all.Indented().Prepend($"{key}:") : [];

    public static IEnumerable<string> If(bool condition, params string[] lines) => condition ? lines : [];

    public static string SurfaceKeys(Surface surface) =>
        $"areaHa: {Number(surface.AreaM2 / 10_000)}, widthM: {Number(surface.WidthM)}, slopePercent: "
        + $"{Number(surface.Slope * 100)}, roughness: {Number(surface.Roughness)}";

    /// <summary>Null where the depressions are too shallow to matter.</summary>
    public static string? Losses(Surface surface, double dryingMmPerDay)
    {
        double heldMm = Math.Min(surface.DepressionMm * (1 - surface.SmoothShare), 20);
        (double wettingMm, double depressionMm) = surface.SmoothShare > 0 ? (0, heldMm) : (heldMm, 0.0);
        return heldMm < 0.1
            ? null
            : $"{{wettingMm: {Number(wettingMm)}, depressionMm: {Number(depressionMm)}, startPercent: "
                + $"{Number(Math.Min(surface.SmoothShare * 100, 99))}, dryingMmPerDay: {Number(dryingMmPerDay)}}}";
    }

    public static IEnumerable<string> TankKeys(Location location)
    {
        Tank tank = location.Tank!;
        string backwater =
            location.BackwaterM3 >= 0.5
                ? $"   # with {Number(Math.Round(location.BackwaterM3))} m³ of backwater in the pipes"
                : "";
        string points = string.Join(
            ", ",
            tank.Storage.Points.Skip(1).Select(point => $"[{Number(point.LevelM)}, {Number(point.VolumeM3)}]")
        );
        string[] outlet =
        [
            .. If(tank.OutletIds.Count > 0, $"id: {Text(string.Join(' ', tank.OutletIds))}"),
            $"type: {Core.Names.Of(tank.Outlet.Kind)}",
            $"openFlowLps: {Lps(tank.Outlet.RatedFlowM3s)}",
            .. If(tank.Outlet.InvertM > 0, $"invertM: {Number(tank.Outlet.InvertM)}"),
        ];
        return
        [
            .. tank.Storage.Points.Count() > 2
                ? (string[])[$"curve: [{points}]{backwater}"]
                : [$"depthM: {Number(tank.Storage.DepthM)}", $"volumeM3: {Number(tank.Storage.CapacityM3)}{backwater}"],
            $"outlet: {{{string.Join(", ", outlet)}}}",
            .. tank.Weir is { } weir
                ?
                [
                    $"weir: {{lengthM: {Number(Math.Clamp(weir.LengthM, 0.001, 1e6))}, coefficient: "
                        + $"{Number(weir.Coefficient)}}}",
                ]
                : Array.Empty<string>(),
            .. If(tank.BypassM3s is not null, $"bypassLps: {Lps(tank.BypassM3s ?? 0)}"),
            .. If(!tank.Controlled, "controlled: false"),
            .. If(tank.StaticOpening < 1, $"staticOpening: {Number(tank.StaticOpening)}"),
        ];
    }

    [GeneratedRegex(@"^(?!(?i:null|true|false|yes|no|on|off)\z)[A-Za-z][A-Za-z0-9_.-]*\z")]
    private static partial Regex Plain();
}

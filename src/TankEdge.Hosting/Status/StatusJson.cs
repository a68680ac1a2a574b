using System.Text.Json.Nodes;
using TankEdge.Core;
using TankEdge.Core.Messages;

namespace TankEdge.Hosting.Status;

/// <summary>The fields of /status. A value that is unknown or stale is null.</summary>
internal static class StatusJson
{
    public static JsonObject Of(ServiceStatus status, bool isHealthy)
    {
        JsonObject json = new()
        {
            ["id"] = status.Id,
            ["healthy"] = isHealthy,
            ["troubles"] = new JsonArray([.. status.Troubles.Select(trouble => (JsonNode)trouble)]),
            ["tanks"] = ObjectOf(status.Tanks, tank => tank.Id, tank => Of(tank, tank.FreshReport(isHealthy))),
        };
        foreach (Figure figure in status.Figures)
            json[figure.Name] = figure.Value;
        if (status.Forecast is { } forecast)
        {
            json["forecast"] = new JsonObject
            {
                ["source"] = forecast.Source,
                ["ageS"] = Math.Round(forecast.AgeS),
                ["reachS"] = forecast.ReachS,
                ["expectedMm"] = forecast.ExpectedMm,
                ["weight"] = forecast.Weight,
            };
        }

        return json;
    }

    // The time, the reason and the alarms of a stale report stay, since they tell what was last going on.
    private static JsonObject Of(TankView tank, TankReport? fresh)
    {
        TankReport? last = tank.Report;
        JsonObject json = new()
        {
            ["linked"] = tank.IsLinked,
            ["stale"] = fresh is null,
            ["time"] = last?.Utc,
            ["mode"] = fresh is null ? null : Names.Of(fresh.Mode),
            ["shadow"] = last?.IsShadow,
            ["reason"] = last?.Reason,
        };
        foreach (ReportedValue<TankReport> value in ReportedValues.OfTank)
            json[value.Name] = fresh is null ? null : value.Of(fresh);

        JsonObject Values(IEnumerable<ShownPoint> points) =>
            ObjectOf(points, point => point.Name, point => fresh is null ? null : point.Reading.OrNull());

        json["probes"] = Values(last is null ? [] : ReportedValues.ProbesOf(last));
        if (last?.OwnPoints.Count > 0)
            json["points"] = Values(ReportedValues.OwnPointsOf(last));
        if (last?.Outlets.Count > 0)
            json["outlets"] = ObjectOf(last.Outlets, outlet => outlet.Id, outlet => Of(outlet, fresh is not null));
        json["alarms"] = ObjectOf(last?.Alarms ?? [], alarm => alarm.Name, alarm => Names.Of(alarm.State));
        return json;
    }

    private static JsonObject Of(OutletReport outlet, bool isFresh)
    {
        JsonObject json = new() { ["mode"] = isFresh ? Names.Of(outlet.Mode) : null, ["reason"] = outlet.Reason };
        foreach (ReportedValue<OutletReport> value in ReportedValues.OfOutlet)
            json[value.Name] = isFresh ? value.Of(outlet) : null;
        return json;
    }

    private static JsonObject ObjectOf<T>(IEnumerable<T> items, Func<T, string> nameOf, Func<T, JsonNode?> valueOf) =>
        new(items.Select(item => KeyValuePair.Create(nameOf(item), valueOf(item))));
}

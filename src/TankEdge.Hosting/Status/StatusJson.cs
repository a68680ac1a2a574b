using System.Text.Json;
using System.Text.Json.Nodes;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;

namespace TankEdge.Hosting.Status;

/// <summary>The fields of /status. A value that is unknown is null.</summary>
internal static class StatusJson
{
    public static JsonObject Of(ServiceStatus status, bool isHealthy)
    {
        JsonObject json = new()
        {
            ["id"] = status.Id,
            ["healthy"] = isHealthy,
            ["troubles"] = new JsonArray([.. status.Troubles.Select(trouble => (JsonNode)trouble)]),
            ["tanks"] = new JsonObject(
                status.Tanks.Select(tank =>
                    KeyValuePair.Create<string, JsonNode?>(tank.Id, Of(tank.IsLinked, tank.Report))
                )
            ),
        };
        foreach (Figure figure in status.Figures)
            json[figure.Name] = figure.Value;
        return json;
    }

    private static JsonObject Of(bool isLinked, TankReport? report) =>
        new()
        {
            ["linked"] = isLinked,
            ["time"] = report?.Utc,
            ["mode"] = report is null ? null : Names.Of(report.Mode),
            ["shadow"] = report?.IsShadow,
            ["reason"] = report?.Reason,
            ["levelM"] = report?.LevelM.OrNull(),
            ["inflowLps"] = report?.InflowM3s.Times(1000).OrNull(),
            ["outflowLps"] = report?.OutflowM3s.Times(1000).OrNull(),
            ["opening"] = report?.Opening.OrNull(),
            ["timeToOverflowS"] = report?.Prediction?.TimeToOverflowS,
            ["spillCount"] = report?.Spills.Count,
            ["spilledM3"] = report?.Spills.VolumeM3,
            ["pumpStarts"] = report?.PumpStarts,
            ["oxygenSetPointMgL"] = report?.OxygenSetPointMgL.OrNull(),
            ["probes"] = new JsonObject(
                ProbeNames
                    .WithUnit.Where(probe => report?.Probes.ContainsKey(probe.Key) == true)
                    .Select(probe =>
                        KeyValuePair.Create<string, JsonNode?>(
                            JsonNamingPolicy.CamelCase.ConvertName(probe.Value),
                            report?.Probe(probe.Key)
                        )
                    )
            ),
            ["alarms"] = new JsonObject(
                (report?.Alarms ?? []).Select(alarm =>
                    KeyValuePair.Create<string, JsonNode?>(Names.Of(alarm.Kind), Names.Of(alarm.State))
                )
            ),
        };
}

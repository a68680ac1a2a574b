using System.ComponentModel;
using System.Text.Json.Serialization;

namespace TankEdge.Coordinator.ControlRoom.Views;

[Description("An outfall as England's Storm Overflow Hub lists it. Times are milliseconds since 1970, UTC.")]
internal sealed record StormOverflow(
    [property: JsonPropertyName("Id")] string Id,
    [property: JsonPropertyName("Company")] string? Company,
    [property: JsonPropertyName("ReceivingWaterCourse")] string ReceivingWaterCourse,
    [property: JsonPropertyName("Status"), Description("1 discharging, 0 not discharging, -1 monitor offline.")]
        int Status,
    [property: JsonPropertyName("StatusStart")] long? StatusStart,
    [property: JsonPropertyName("LatestEventStart")] long? LatestEventStart,
    [property: JsonPropertyName("LatestEventEnd"), Description("Null until the end is known.")] long? LatestEventEnd,
    [property: JsonPropertyName("Latitude")] double? Latitude,
    [property: JsonPropertyName("Longitude")] double? Longitude,
    [property: JsonPropertyName("LastUpdated")] long LastUpdated
);

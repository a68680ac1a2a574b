using TankEdge.Core;
using TankEdge.Core.Messages;

namespace TankEdge.Coordinator.Node;

/// <summary>Puts one of the coordinator's own alarms into words.</summary>
public static class CoordinatorAlarm
{
    /// <summary>Its name, a colon, what is wrong, and what to do.</summary>
    /// <param name="detail">A more exact sentence than the catalogue's on what is wrong.</param>
    public static string Text(AlarmKind kind, string? detail = null)
    {
        AlarmDefinition alarm = AlarmCatalogue.Of(kind);
        return $"{Names.Of(kind)}: {(detail is null ? alarm.Text : $"{detail} {alarm.Advice}")}";
    }
}

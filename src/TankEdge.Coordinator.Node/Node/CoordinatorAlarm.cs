using TankEdge.Core;
using TankEdge.Core.Messages;

namespace TankEdge.Coordinator.Node;

/// <summary>Puts one of the coordinator's own alarms into words.</summary>
public static class CoordinatorAlarm
{
    private const int NamesMax = 5;

    /// <summary>Its name, a colon, what is wrong, and what to do.</summary>
    /// <param name="detail">A more exact sentence than the catalogue's on what is wrong.</param>
    public static string Text(AlarmKind kind, string? detail = null)
    {
        AlarmDefinition alarm = AlarmCatalogue.Of(kind);
        return $"{Names.Of(kind)}: {(detail is null ? alarm.Text : $"{detail} {alarm.Advice}")}";
    }

    /// <summary>The first few, and how many more there are.</summary>
    public static string Listed(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(NamesMax)) + (names.Count > NamesMax ? $" and {names.Count - NamesMax} more" : "");
}

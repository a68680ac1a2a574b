using TankEdge.Core.Field;

namespace TankEdge.Core.Messages;

/// <summary>
/// The definitions that stand beside the members of <see cref="AlarmKind"/>. Whatever raises or shows an alarm takes
/// its name, priority, delays and text from here.
/// </summary>
public static class AlarmCatalogue
{
    private static readonly AlarmDefinition[] Rows =
    [
        .. CatalogueRows.Of<AlarmKind, AlarmAttribute>().Select(entry => entry.Row.Definition),
    ];

    /// <summary>The alarms of a tank with one outlet.</summary>
    public static IReadOnlyList<AlarmKind> OfTank { get; } = In(AlarmScopes.Tank | AlarmScopes.Outlet);

    public static AlarmDefinition Of(AlarmKind kind) => Rows[(int)kind];

    /// <summary>The definition of a site's alarm, in the words of its own point or with its outlet's id.</summary>
    public static AlarmDefinition Of(AlarmStatus alarm, IEnumerable<OwnPoint> ownPoints)
    {
        AlarmDefinition row = Of(alarm.Kind);
        if (alarm.Subject is null)
            return row;
        return alarm.Kind == AlarmKind.OwnPoint
            ? ownPoints.FirstOrDefault(point => point.Name == alarm.Subject)?.Alarm ?? row
            : row with
            {
                Meaning = $"{row.Meaning} at {alarm.Subject}",
            };
    }

    /// <summary>The alarms that have any of the scopes, in the order of their numbers.</summary>
    public static IReadOnlyList<AlarmKind> In(AlarmScopes scopes) =>
        [.. Enum.GetValues<AlarmKind>().Where(kind => (Of(kind).Scopes & scopes) != 0)];

    /// <summary>
    /// The name in messages and records: <c>high-level</c>, <c>emptying.dry-run</c> for one of several outlets, and
    /// <c>points.door</c> for a site's own point.
    /// </summary>
    public static string NameOf(AlarmKind kind, string? subject) =>
        subject is null ? Names.Of(kind)
        : kind == AlarmKind.OwnPoint ? $"{OwnPoint.Group}.{subject}"
        : $"{subject}.{Names.Of(kind)}";

    /// <summary>
    /// The reverse of <see cref="NameOf"/>. Whether the tank has that point or outlet is not checked.
    /// </summary>
    /// <returns>Null if no edge can have an alarm of that name.</returns>
    public static (AlarmKind Kind, string? Subject)? Parse(string name) =>
        name.Split('.') switch
        {
            [var plain] when Names.TryParse(plain, out AlarmKind kind) => OfTank.Contains(kind) ? (kind, null) : null,
            [OwnPoint.Group, var point] when Identifier.IsValidPart(point) => (AlarmKind.OwnPoint, point),
            [var outlet, var rest]
                when Identifier.IsValidPart(outlet)
                    && Names.TryParse(rest, out AlarmKind kind)
                    && Of(kind).Scopes.HasFlag(AlarmScopes.Outlet) => (kind, outlet),
            _ => null,
        };
}

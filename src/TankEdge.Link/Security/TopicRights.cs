using TankEdge.Link.Sparkplug;

namespace TankEdge.Link.Security;

/// <summary>
/// Who may do what: a site speaks only for itself, only the coordinator commands, and watchers only read.
/// </summary>
public sealed record TopicRights(string Group, IReadOnlySet<string> Sites, IReadOnlySet<string> Watchers)
{
    /// <summary>The one user who may publish rain forecasts.</summary>
    public string? Forecaster { get; init; }

    internal string HostId => LinkSettings.HostIdOf(Group);

    internal bool Knows(string user) =>
        user == HostId || user == Forecaster || Sites.Contains(user) || Watchers.Contains(user);

    internal bool MayPublish(string user, string topic) =>
        Topic.Parse(topic) is { } parsed && parsed.Group == Group
            ? parsed.Type switch
            {
                Topic.Command => user == HostId,
                Topic.Birth or Topic.Data or Topic.Death => user == parsed.Node && Sites.Contains(user),
                _ => false,
            }
            : (user == HostId && topic == Topic.State(HostId))
                || (user == Forecaster && topic == Topic.Forecast(Group));

    internal bool MaySubscribe(string user, string filter) =>
        (!Sites.Contains(user) && user != Forecaster)
        || filter == Topic.State(HostId)
        || filter == new Topic(Group, Topic.Command, user).ToString();
}

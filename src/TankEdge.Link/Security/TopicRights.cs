using TankEdge.Link.Metrics;
using TankEdge.Link.Sparkplug;

namespace TankEdge.Link.Security;

/// <summary>
/// Who may do what: a site speaks only for itself, only the coordinator plans, watchers read and ask for births, and
/// commanders also give an operator's commands.
/// </summary>
public sealed record TopicRights(string Group, IReadOnlySet<string> Sites, IReadOnlySet<string> Watchers)
{
    /// <summary>The one user who may publish rain forecasts.</summary>
    public string? Forecaster { get; init; }

    public IReadOnlySet<string> Commanders { get; init; } = new HashSet<string>();

    internal string HostId => LinkSettings.HostIdOf(Group);

    internal bool Knows(string user) => user == HostId || user == Forecaster || Sites.Contains(user) || IsScada(user);

    internal bool IsScada(string user) =>
        (Watchers.Contains(user) || Commanders.Contains(user)) && !Sites.Contains(user);

    internal bool MayPublish(string user, string topic, Func<byte[]> payload) =>
        Topic.Parse(topic) is { } parsed && parsed.Group == Group
            ? parsed.Type switch
            {
                Topic.Command => user == HostId || (IsScada(user) && MayWrite(user, payload())),
                Topic.Birth or Topic.Data or Topic.Death => user == parsed.Node && Sites.Contains(user),
                _ => false,
            }
            : (user == HostId && topic == Topic.State(HostId))
                || (user == Forecaster && topic == Topic.Forecast(Group))
                || (
                    IsScada(user)
                    && topic.StartsWith(Topic.State(""), StringComparison.Ordinal)
                    && topic != Topic.State(HostId)
                );

    internal bool MaySubscribe(string user, string filter) =>
        (!Sites.Contains(user) && user != Forecaster)
        || filter == Topic.State(HostId)
        || filter == new Topic(Group, Topic.Command, user).ToString();

    private bool MayWrite(string user, byte[] payload)
    {
        if (MetricCodec.Parse(payload) is not { } parsed)
            return false;
        MetricSet written = ServiceMetrics.Read(parsed, _ => null);
        return Commanders.Contains(user)
            ? !written.Keys.Any(CommandMetrics.IsCoordinators)
            : written.Keys.All(name => name == MetricCodec.Rebirth);
    }
}

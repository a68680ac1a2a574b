namespace TankEdge.Link.Sparkplug;

/// <summary>The topic of a node's message: <c>spBv1.0/group/type/node</c>.</summary>
internal readonly record struct Topic(string Group, string Type, string Node)
{
    public const string Namespace = "spBv1.0";
    public const string Birth = "NBIRTH";
    public const string Data = "NDATA";
    public const string Death = "NDEATH";
    public const string Command = "NCMD";

    public static string State(string hostId) => $"{Namespace}/STATE/{hostId}";

    /// <summary>Outside Sparkplug's namespace, so that any MQTT client can publish a forecast as plain text.</summary>
    public static string Forecast(string group) => $"tankedge/{group}/forecast";

    public static Topic? Parse(string topic) =>
        topic.Split('/') is [Namespace, var group, var type, var node] ? new Topic(group, type, node) : null;

    public override string ToString() => $"{Namespace}/{Group}/{Type}/{Node}";
}

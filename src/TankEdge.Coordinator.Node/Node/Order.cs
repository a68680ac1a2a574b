using TankEdge.Core.Messages;

namespace TankEdge.Coordinator.Node;

internal enum OrderState
{
    /// <summary>The edge has not answered yet.</summary>
    Sent,
    Accepted,
    Limited,
    Refused,

    /// <summary>The edge never answered, and would no longer take it.</summary>
    Unanswered,

    /// <summary>A later manual command took its place before the edge answered.</summary>
    Replaced,
}

/// <summary>An operator's command to one tank, and what has become of it.</summary>
/// <param name="Description">What was asked, in a sentence.</param>
internal sealed record Order(long Id, string TankId, string Description, DateTime Utc, double GivenAtS)
{
    /// <summary>Its address fields are filled in when it is first sent.</summary>
    public required OperatorCommand Command { get; set; }

    public OrderState State { get; set; }

    public string Why { get; set; } = "";

    public double? SentAtS { get; set; }
}

using System.Text.Json;
using System.Text.Json.Serialization;
using TankEdge.Core.Messages;
using TankEdge.Core.Time;

namespace TankEdge.Hosting.Stepping;

/// <summary>
/// What a rig asks of a service. After one <see cref="Link"/>, each cycle is the other three in turn.
/// </summary>
public enum StepPhase
{
    Link,
    Sense,
    Plan,
    Act,
}

/// <summary>The first message each way.</summary>
/// <param name="Id">The tank's id, or <see cref="RigClock.Coordinator"/>.</param>
public sealed record StepGreeting(int Version, string Id)
{
    public const int Newest = 1;

    /// <summary>Why the rig will not have this service.</summary>
    public string? Refusal { get; init; }
}

/// <param name="CycleS">The rig's control cycle, which replaces the site's own.</param>
/// <param name="Awaited">
/// By tank, the number of the MQTT message that must have arrived before the service goes on.
/// </param>
public sealed record StepCall(StepPhase Phase, Moment Now, double CycleS, Dictionary<string, long> Awaited);

public sealed record StepAnswer
{
    /// <summary>By tank, the number of the latest report or command that was sent.</summary>
    public Dictionary<string, long>? Sent { get; init; }

    public Dictionary<string, Mode>? Modes { get; init; }

    /// <summary>The tanks whose link is down, or whose message did not come.</summary>
    public string[]? Unheard { get; init; }

    public long FallbackSteps { get; init; }

    /// <summary>The coordinator's summaries of its goals, after a step in which it planned.</summary>
    public JsonElement? Goals { get; init; }
}

[JsonSerializable(typeof(StepGreeting))]
[JsonSerializable(typeof(StepCall))]
[JsonSerializable(typeof(StepAnswer))]
internal sealed partial class StepJson : JsonSerializerContext;

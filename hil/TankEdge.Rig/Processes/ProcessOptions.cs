using System.Net;

namespace TankEdge.Rig.Processes;

/// <summary>What a <see cref="ProcessRig"/> needs beyond the <see cref="RigOptions"/>.</summary>
public sealed record ProcessOptions
{
    /// <summary>
    /// The folder of the published programs. Null looks beside the tool, and then takes the tool's own commands.
    /// </summary>
    public string? ProgramsFolder { get; init; }

    /// <summary>The tanks that are left to edge boxes which the user starts.</summary>
    public IReadOnlyList<string> OutsideTanks { get; init; } = [];

    /// <summary>This machine's address as the boxes see it.</summary>
    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    /// <summary>The port of the rig's own broker; 0 takes a free one.</summary>
    public int MqttPort { get; init; }

    /// <summary>The port of the stepped clock; 0 takes a free one.</summary>
    public int ClockPort { get; init; }

    /// <summary>The file from which the setup's rules came, if not from the scenario.</summary>
    public string? RulesFile { get; init; }

    /// <summary>Takes what the user is to read.</summary>
    public TextWriter Notes { get; init; } = TextWriter.Null;

    /// <summary>Ends every wait with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Stop { get; init; }
}

/// <summary>A process of the rig has ended or hangs. The message holds its last output.</summary>
public sealed class RigFailedException(string message) : Exception(message);

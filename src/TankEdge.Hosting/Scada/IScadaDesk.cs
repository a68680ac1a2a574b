using TankEdge.Core.Messages;

namespace TankEdge.Hosting.Scada;

/// <summary>What has become of a Modbus client's command. Clients read the numbers, so they never change.</summary>
public enum ScadaVerdict
{
    None = 0,
    Accepted = 1,

    /// <summary>Followed as far as the interlocks and the site's longest manual time allow.</summary>
    Limited = 2,
    Waiting = 3,

    /// <summary>By the edge, whose journal says why.</summary>
    Refused = 4,
    Unanswered = 5,

    /// <summary>A later manual command took its place before the edge answered.</summary>
    Replaced = 6,

    /// <summary>The tank is not heard, or the service's cycle stands still.</summary>
    OutOfReach = 7,

    /// <summary>Too many commands have come.</summary>
    Busy = 8,
    Invalid = 9,

    /// <summary>The same command has just been given.</summary>
    Repeated = 10,

    /// <summary>It was the client's first write to the trigger, which may be one from before a restart.</summary>
    NotArmed = 11,
}

/// <summary>A Modbus client's way to the interlocks and the audit trail.</summary>
public interface IScadaDesk
{
    /// <summary>Passes a command on, from any thread and without blocking. The desk gives it its address.</summary>
    /// <returns>What tells the command's present verdict, on any thread.</returns>
    Task<Func<ScadaVerdict>> GiveAsync(string tankId, OperatorCommand command);
}

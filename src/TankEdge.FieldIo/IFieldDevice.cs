using TankEdge.Core.Field;

namespace TankEdge.FieldIo;

/// <summary>One box, chip or set of pins, with the points that are wired to it.</summary>
public abstract record DeviceSettings
{
    public required string Id { get; init; }

    /// <summary>Touches no hardware yet: a device connects when it is used, and again after a failure.</summary>
    internal abstract IFieldDevice Open(Hardware hardware);
}

/// <param name="IsUnreachable">True if further requests are pointless for now.</param>
internal readonly record struct DeviceTrouble(string Message, bool IsUnreachable);

/// <summary>A device's driver. A poll and a write may overlap; two polls or two writes never do.</summary>
internal interface IFieldDevice : IDisposable
{
    IEnumerable<InputPoint> Inputs { get; }

    IEnumerable<OutputPoint> Outputs { get; }

    Task<DeviceTrouble?> PollAsync(Action<InputPoint, Reading> found, CancellationToken stop);

    Task<DeviceTrouble?> WriteAsync(OutputPoint output, double value, CancellationToken stop);
}

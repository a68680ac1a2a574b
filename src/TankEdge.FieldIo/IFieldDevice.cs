using TankEdge.Core.Field;

namespace TankEdge.FieldIo;

/// <param name="IsUnreachable">True if further requests are pointless for now.</param>
internal readonly record struct DeviceTrouble(string Message, bool IsUnreachable);

/// <summary>A device's driver. A poll and a write may overlap; two polls or two writes never do.</summary>
internal interface IFieldDevice : IDisposable
{
    /// <summary>False for a device that has nothing to read.</summary>
    bool IsPolled { get; }

    IEnumerable<OutputPoint> Outputs { get; }

    /// <param name="nowS">On the edge's monotonic clock.</param>
    Task<DeviceTrouble?> PollAsync(double nowS, Action<InputPoint, Reading> found, CancellationToken stop);

    Task<DeviceTrouble?> WriteAsync(OutputPoint output, double value, CancellationToken stop);

    /// <summary>Says that an output is no longer commanded, so that no write of another may carry it along.</summary>
    void Release(OutputPoint output) { }

    /// <summary>Says that an output is now to be off, so that no write of another may carry it along as on.</summary>
    void Withdraw(OutputPoint output) { }
}

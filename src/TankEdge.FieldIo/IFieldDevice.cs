using TankEdge.Core.Field;

namespace TankEdge.FieldIo;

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

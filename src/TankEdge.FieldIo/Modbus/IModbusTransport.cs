namespace TankEdge.FieldIo.Modbus;

/// <summary>
/// Frames one request and its reply on one kind of line. Used by one caller at a time. It may be opened again after
/// it has been disposed of.
/// </summary>
internal interface IModbusTransport : IDisposable
{
    /// <summary>Opens the line, unless it is open and sound. Returns true if it had to.</summary>
    Task<bool> OpenAsync(CancellationToken deadline);

    /// <summary>Sends a protocol data unit and returns the device's.</summary>
    /// <exception cref="InvalidDataException">What came back is no reply of this unit.</exception>
    Task<byte[]> ExchangeAsync(byte unit, byte[] request, CancellationToken deadline);
}

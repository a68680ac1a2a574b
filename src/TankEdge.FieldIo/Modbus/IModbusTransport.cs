namespace TankEdge.FieldIo.Modbus;

/// <summary>Frames one request and its reply on one kind of line. Used by one caller at a time.</summary>
internal interface IModbusTransport : IDisposable
{
    /// <summary>Sends a protocol data unit and returns the device's.</summary>
    /// <param name="deadline">
    /// Runs for the unit's timeout. A transport that needs a second exchange may start it again.
    /// </param>
    /// <exception cref="InvalidDataException">What came back is not the reply to this request.</exception>
    Task<byte[]> ExchangeAsync(ModbusUnit unit, byte[] request, CancellationTokenSource deadline);

    /// <summary>Called after an exchange that failed.</summary>
    void Abandon(ModbusUnit unit);
}

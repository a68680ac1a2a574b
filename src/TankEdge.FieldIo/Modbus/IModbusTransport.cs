namespace TankEdge.FieldIo.Modbus;

/// <summary>Frames one request and its reply on one kind of line. Used by one caller at a time.</summary>
internal interface IModbusTransport : IDisposable
{
    /// <summary>Waits until nothing from a failed exchange can be taken for the next reply.</summary>
    Task SettleAsync(CancellationToken stop) => Task.CompletedTask;

    /// <summary>Sends a protocol data unit and returns the device's.</summary>
    /// <exception cref="InvalidDataException">What came back is not the reply to this request.</exception>
    Task<byte[]> ExchangeAsync(ModbusUnit unit, byte[] request, CancellationToken deadline);

    /// <summary>Called after an exchange that failed.</summary>
    void Abandon(ModbusUnit unit);
}

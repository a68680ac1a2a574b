namespace TankEdge.FieldIo.Modbus;

/// <summary>The four tables of a Modbus device. Each number is the function code that reads the table.</summary>
public enum ModbusTable
{
    Coil = 1,
    Discrete = 2,
    Holding = 3,
    Input = 4,
}

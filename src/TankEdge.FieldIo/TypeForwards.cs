using System.Runtime.CompilerServices;
using TankEdge.FieldIo.Modbus;

// The compiler writes a record struct's Equals and ToString without nullable annotations.
#pragma warning disable RS0041

// Programs compiled against release 0.1.0 look for these types in this assembly.
[assembly: TypeForwardedTo(typeof(ModbusTable))]
[assembly: TypeForwardedTo(typeof(PartOrder))]
[assembly: TypeForwardedTo(typeof(RegisterFormat))]
[assembly: TypeForwardedTo(typeof(RegisterType))]

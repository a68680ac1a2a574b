"""A pymodbus device for the tests.

Usage: modbus_device.py tcp|rtu-tcp|rtu PORT_OR_DEVICE [TABLE:ADDRESS=VALUE ...]
Prints "ready" once it serves, and "wrote ADDRESS VALUES" for each write.
"""
import asyncio
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer
from pymodbus.transaction import ModbusRtuFramer, ModbusSocketFramer


class Table(ModbusSequentialDataBlock):
    def setValues(self, address, values):
        super().setValues(address, values)
        print("wrote", address, *[int(value) for value in values], flush=True)


async def serve(framing, where, presets):
    tables = {name: Table(0, [0] * 100) for name in ("co", "di", "hr", "ir")}
    for preset in presets:
        name, cell = preset.split(":")
        address, value = cell.split("=")
        tables[name].values[int(address)] = int(value, 0)
    context = ModbusServerContext(slaves={1: ModbusSlaveContext(zero_mode=True, **tables)}, single=False)
    if framing == "rtu":
        server = ModbusSerialServer(context, ModbusRtuFramer, port=where, baudrate=19200, ignore_missing_slaves=True)
        await server.start()
        print("ready", flush=True)
        await asyncio.Event().wait()
    framer = ModbusSocketFramer if framing == "tcp" else ModbusRtuFramer
    server = ModbusTcpServer(context, framer, address=("127.0.0.1", int(where)), allow_reuse_address=True)
    serving = asyncio.create_task(server.serve_forever())
    await server.serving
    print("ready", flush=True)
    await serving


asyncio.run(serve(sys.argv[1], sys.argv[2], sys.argv[3:]))

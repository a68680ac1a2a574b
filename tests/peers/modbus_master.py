"""A pymodbus client for the tests, which reads every row of a printed map.

Usage: modbus_master.py MAP.csv PORT
Reads whole blocks with function 4, and prints "TANK/NAME VALUE" for each row.
"""
import csv
import functools
import struct
import sys

from pymodbus.client import ModbusTcpClient

BLOCK = 124
FORMATS = {"uint16": ">H", "uint32": ">I", "float32": ">f"}

client = ModbusTcpClient("127.0.0.1", port=int(sys.argv[2]), timeout=120)
client.connect()


@functools.cache
def block(unit, start):
    return struct.pack(f">{BLOCK}H", *client.read_input_registers(start, BLOCK, slave=unit).registers)


with open(sys.argv[1], encoding="utf-8-sig", newline="") as sheet:
    for row in csv.DictReader(sheet):
        address = int(row["address"])
        words = block(int(row["unitId"]), address - address % BLOCK)
        (value,) = struct.unpack_from(FORMATS[row["type"]], words, 2 * (address % BLOCK))
        print(f"{row['tank']}/{row['name']}", "NaN" if value != value else value)

"""A ROHand as pymodbus serves it, behind a pty that is linked at the given path. It prints each target that it gets."""
import os
import select
import sys
import threading
import tty

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.framer.rtu_framer import ModbusRtuFramer
from pymodbus.server import StartSerialServer

TARGETS, POSITIONS = 1135, 1145


class Registers(ModbusSequentialDataBlock):
    def setValues(self, address, values):
        super().setValues(address, values)
        super().setValues(address - TARGETS + POSITIONS, values)
        print("written", address, *values, flush=True)


def join(one, other):
    while True:
        for end in select.select([one, other], [], [])[0]:
            os.write(other if end == one else one, os.read(end, 256))


(near, near_port), (far, far_port) = os.openpty(), os.openpty()
tty.setraw(near_port)
tty.setraw(far_port)
threading.Thread(target=join, args=(near, far), daemon=True).start()
os.symlink(os.ttyname(near_port), sys.argv[1])

registers = Registers(1000, [0] * (POSITIONS - 1000) + [20000] * 6)
print("ready", flush=True)
StartSerialServer(
    context=ModbusServerContext({2: ModbusSlaveContext(hr=registers, zero_mode=True)}, single=False),
    framer=ModbusRtuFramer,
    port=os.ttyname(far_port),
    baudrate=115200,
)

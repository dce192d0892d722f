# A pump controller that serves its process image over Modbus TCP. It needs Debian's libmodbus-dev.
NAME     = pump
LDFLAGS  = -lmodbus
RUN_ARGS = --clear-outputs

include ../ferrule.mk

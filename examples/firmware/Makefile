# Firmware for a Cortex-M4F. For a Cortex-M0+: make TARGET=thumbv6m-none-eabi
NAME    = beacon
TARGET  = thumbv7em-none-eabihf
STFLAGS = -Os
CFLAGS  = -Os -Wall -Wextra
LDFLAGS = -Tboard.ld --oslib=semihost --crt0=hosted

include ../ferrule.mk

$(BUILD)/$(NAME): board.ld

# A project of many files, cross-compiled for a 32-bit ARM controller.
# Try `make -j`, touch a file, and see what is rebuilt.
NAME       = sorting-line
TARGET     = armv7-unknown-linux-gnueabihf
ST_SOURCES = $(wildcard src/*.st)

include ../ferrule.mk

# A C program that owns the main loop, and calls a controller written in Structured Text.
NAME = oven

include ../ferrule.mk

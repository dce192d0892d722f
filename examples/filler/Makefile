# A bottle filler. `make run` simulates it from inputs.csv, and `make test` runs its tests.
NAME     = filler
RUN_ARGS = --virtual-time --cycles 16 --inputs inputs.csv --trace station.filler.state,belt,valve,bottles

include ../ferrule.mk

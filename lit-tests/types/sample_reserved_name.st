// RUN: %S/../expect-errors %s
PROGRAM Sampler
VAR
    dt : TIME;                      // ERROR: reserved
END_VAR
END_PROGRAM

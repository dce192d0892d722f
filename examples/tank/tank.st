// A simulated tank. It fills through a valve, and drains faster the fuller it is.
FUNCTION_BLOCK Tank
VAR_INPUT
    valve  : LREAL; // 0 to 1
    drain  : LREAL; // the outlet's area, m²
    period : LREAL; // s
END_VAR
VAR_OUTPUT
    level : LREAL; // m
END_VAR
VAR CONSTANT
    AREA      : LREAL := 1.0;  // m²
    FULL_FLOW : LREAL := 0.08; // m³/s
    GRAVITY   : LREAL := 9.81;
END_VAR
VAR_TEMP
    outflow : LREAL;
END_VAR
    outflow := drain * SQRT(2.0 * GRAVITY * level);
    level := MAX(0.0, level + (valve * FULL_FLOW - outflow) * period / AREA);
END_FUNCTION_BLOCK

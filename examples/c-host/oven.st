TYPE Phase : (Heating, Soaking, Done); END_TYPE

VAR_GLOBAL
    batches : UDINT;
END_VAR

// The host defines this one.
{external}
FUNCTION log_phase
VAR_INPUT entered : Phase; END_VAR
END_FUNCTION

FUNCTION ToCelsius : REAL
VAR_INPUT raw : INT; END_VAR
    ToCelsius := raw * 0.1;
END_FUNCTION

// Heats to the target, holds it for the soak time, and switches off.
FUNCTION_BLOCK Oven
VAR_INPUT
    temperature : REAL;
    target      : REAL := 180.0;
    soak        : TIME := T#30s;
END_VAR
VAR_OUTPUT
    heater : BOOL;
    phase  : Phase;
END_VAR
VAR
    soaked : TON;
END_VAR
    soaked(IN := phase = Soaking, PT := soak);
    IF phase = Heating AND temperature >= target THEN
        phase := Soaking;
        log_phase(phase);
    ELSIF soaked.Q THEN
        phase := Done;
        batches := batches + 1;
        log_phase(phase);
    END_IF;
    heater := phase <> Done AND temperature < target;
END_FUNCTION_BLOCK

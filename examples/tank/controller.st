// A proportional-integral controller for an inlet valve.
FUNCTION_BLOCK LevelController
VAR_INPUT
    setpoint : LREAL; // m
    level    : LREAL; // m
    period   : LREAL; // s
END_VAR
VAR_OUTPUT
    valve : LREAL; // 0 is shut, 1 is fully open
END_VAR
VAR CONSTANT
    GAIN       : LREAL := 3.0;
    RESET_TIME : LREAL := 20.0;
END_VAR
VAR
    integral : LREAL;
END_VAR
VAR_TEMP
    error, demand : LREAL;
END_VAR
    error := setpoint - level;
    demand := GAIN * error + integral;
    valve := LIMIT(0.0, demand, 1.0);

    // While the valve is at an end stop, more integral would only cause overshoot.
    IF valve = demand THEN
        integral := integral + GAIN * error * period / RESET_TIME;
    END_IF;
END_FUNCTION_BLOCK

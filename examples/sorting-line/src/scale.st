// Converts the load cell's reading to grams.
FUNCTION Weigh : DINT
VAR_INPUT counts : INT; END_VAR
VAR CONSTANT
    TARE            : INT := 120;
    GRAMS_PER_COUNT : INT := 5;
END_VAR
    Weigh := MAX(0, (counts - TARE) * GRAMS_PER_COUNT);
END_FUNCTION

VAR_GLOBAL
    sorted     : UDINT;
    total_mass : LINT;
END_VAR

FUNCTION Tally
VAR_INPUT grams : DINT; END_VAR
    sorted := sorted + 1;
    total_mass := total_mass + grams;
END_FUNCTION

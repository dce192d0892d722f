// Flashes a lamp three times while a switch is on.
PROGRAM Beacon
VAR
    switch AT %IX0.0 : BOOL;
    lamp   AT %QX0.0 : BOOL;
    half_period      : TON;
    flashes          : CTU;
END_VAR
    half_period(IN := switch AND NOT flashes.Q AND NOT half_period.Q, PT := T#240ms);
    IF half_period.Q THEN
        lamp := NOT lamp;
    END_IF;
    flashes(CU := half_period.Q AND NOT lamp, R := NOT switch, PV := 3);
END_PROGRAM

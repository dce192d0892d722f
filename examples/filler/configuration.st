VAR_GLOBAL
    run_switch   AT %IX0.0 : BOOL;
    light_gate   AT %IX0.1 : BOOL;
    level_sensor AT %IX0.2 : BOOL;
    belt         AT %QX0.0 : BOOL;
    valve        AT %QX0.1 : BOOL;
END_VAR

VAR_GLOBAL RETAIN
    bottles : UDINT;
END_VAR

PROGRAM FillingStation
VAR filler : BottleFiller; END_VAR
    filler(enable := run_switch, bottle_present := light_gate, bottle_full := level_sensor,
        belt => belt, valve => valve);
    IF filler.finished THEN
        bottles := bottles + 1;
    END_IF;
END_PROGRAM

CONFIGURATION Bottling
    RESOURCE Cpu ON PLC
        TASK Cyclic(INTERVAL := T#100ms, PRIORITY := 1);
        PROGRAM station WITH Cyclic : FillingStation;
    END_RESOURCE
END_CONFIGURATION

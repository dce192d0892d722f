(* Empties a sump. A Modbus client plays the plant and the operator: it writes %I and reads %Q.

       mbpoll -0 -p 1502 -t 0 -r 0 127.0.0.1 1        switch on
       mbpoll -0 -p 1502 -t 4 -r 1 127.0.0.1 90       set the level
       mbpoll -0 -p 1502 -t 1 -r 0 -1 127.0.0.1       is the pump running?
       mbpoll -0 -p 1502 -t 3 -r 1 -1 127.0.0.1       how often has it started? *)
PROGRAM Sump
VAR CONSTANT
    START_LEVEL : UINT := 80;
    STOP_LEVEL  : UINT := 20;
END_VAR
VAR
    enabled      AT %IX0.0 : BOOL; // coil 0
    level        AT %IW1   : UINT; // holding register 1, in per cent
    pump         AT %QX0.0 : BOOL; // discrete input 0
    starts_shown AT %QW1   : UINT; // input register 1
    starting               : R_TRIG;
END_VAR
VAR RETAIN
    starts : UINT;
END_VAR
    pump := enabled AND (level >= START_LEVEL OR (pump AND level > STOP_LEVEL));
    starting(CLK := pump);
    IF starting.Q THEN
        starts := starts + 1;
    END_IF;
    starts_shown := starts;
END_PROGRAM

CONFIGURATION Station
    TASK Control(INTERVAL := T#10ms, PRIORITY := 0);
    PROGRAM station_sump WITH Control : Sump;
END_CONFIGURATION

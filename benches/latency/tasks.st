(* A 1 ms task beside one that computes for 20 ms in every 100. *)
{external} FUNCTION note_run END_FUNCTION
{external} FUNCTION live_time : LTIME END_FUNCTION

PROGRAM Quick
    note_run();
END_PROGRAM

PROGRAM Heavy
VAR
    finish : LTIME;
    i : DINT;
    x : LREAL;
END_VAR
    finish := live_time() + LTIME#20ms;
    WHILE live_time() < finish DO
        // Nearly all the time goes here, so that it is Structured Text that gets interrupted.
        FOR i := 1 TO 10_000 DO
            x := SQRT(x + 2.0);
        END_FOR;
    END_WHILE;
END_PROGRAM

CONFIGURATION Cell
    TASK Fast(INTERVAL := T#1ms, PRIORITY := 0);
    TASK Slow(INTERVAL := T#100ms, PRIORITY := 1);
    PROGRAM first WITH Fast : Quick;
    PROGRAM second WITH Slow : Heavy;
END_CONFIGURATION

(* 24 mixing stations, each a CASE sequence with a step timer and a watchdog. *)
{external} VAR_GLOBAL bench_time : TIME; END_VAR
{external} FUNCTION ferrule_begin_scan END_FUNCTION

TYPE Phase : (Idle, Filling, Mixing, Draining, Tripped); END_TYPE

FUNCTION_BLOCK Station
VAR_INPUT start, reset : BOOL; END_VAR
VAR_OUTPUT inlet, mixer, outlet : BOOL; batches : UDINT; END_VAR
VAR now : Phase; level : INT; stir, guard : TON; END_VAR
    stir(IN := now = Mixing, PT := T#15ms);
    guard(IN := now = Filling, PT := T#45ms);
    CASE now OF
    Idle:
        IF start THEN now := Filling; END_IF;
    Filling:
        IF NOT reset THEN level := level + 5; END_IF;
        IF level >= 100 THEN now := Mixing; ELSIF guard.Q THEN now := Tripped; END_IF;
    Mixing:
        IF stir.Q THEN now := Draining; END_IF;
    Draining:
        level := level - 10;
        IF level <= 0 THEN level := 0; batches := batches + 1; now := Idle; END_IF;
    Tripped:
        IF reset THEN now := Draining; END_IF;
    END_CASE;
    inlet := now = Filling;
    mixer := now = Mixing OR now = Draining AND level > 50;
    outlet := now = Draining;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Kernel
VAR_OUTPUT checksum : UDINT; END_VAR
VAR stations : ARRAY[1..24] OF Station; seed : UDINT := 1; buttons : DWORD; i : INT; END_VAR
    bench_time := bench_time + T#1ms;
    ferrule_begin_scan();
    seed := seed * 1664525 + 1013904223;
    buttons := UDINT_TO_DWORD(seed);
    FOR i := 1 TO 24 DO
        stations[i](start := (SHR(buttons, i) AND 7) = 0, reset := buttons.31);
        IF stations[i].inlet OR stations[i].mixer THEN checksum := checksum + 1; END_IF;
        checksum := checksum * 3 + stations[i].batches + BOOL_TO_UDINT(stations[i].outlet);
    END_FOR;
END_FUNCTION_BLOCK

(* 128 debounced inputs that count their pulses: an array of block instances with standard timers. *)
{external} VAR_GLOBAL bench_time : TIME; END_VAR
{external} FUNCTION ferrule_begin_scan END_FUNCTION

FUNCTION_BLOCK Debounce
VAR_INPUT raw : BOOL; END_VAR
VAR_OUTPUT pulses : UDINT; END_VAR
VAR settle : TON; hold : TOF; edge : R_TRIG; END_VAR
    settle(IN := raw, PT := T#20ms);
    hold(IN := settle.Q, PT := T#50ms);
    edge(CLK := hold.Q);
    IF edge.Q THEN pulses := pulses + 1; END_IF;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Kernel
VAR_OUTPUT checksum : UDINT; END_VAR
VAR inputs : ARRAY[0..127] OF Debounce; levels : ARRAY[0..127] OF BOOL; seed : UDINT := 1; i : INT; END_VAR
    bench_time := bench_time + T#1ms;
    ferrule_begin_scan();
    seed := seed * 1664525 + 1013904223;
    levels[seed / 33554432] := NOT levels[seed / 33554432];
    FOR i := 0 TO 127 DO
        inputs[i](raw := levels[i]);
        checksum := checksum + inputs[i].pulses;
    END_FOR;
END_FUNCTION_BLOCK

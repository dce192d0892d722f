(* Four motor starters on located bits, with the standard's edges, latches and counters. *)
VAR_GLOBAL
    inputs AT %ID0 : DWORD; outputs AT %QW0 : WORD; stop_all AT %IX3.7 : BOOL; horn AT %QX1.7 : BOOL;
    start0 AT %IX0.0 : BOOL; stop0 AT %IX0.1 : BOOL; overload0 AT %IX0.2 : BOOL; guard0 AT %IX0.3 : BOOL;
    motor0 AT %QX0.0 : BOOL; lamp0 AT %QX0.4 : BOOL; service0 AT %QX1.0 : BOOL;
    start1 AT %IX1.0 : BOOL; stop1 AT %IX1.1 : BOOL; overload1 AT %IX1.2 : BOOL; guard1 AT %IX1.3 : BOOL;
    motor1 AT %QX0.1 : BOOL; lamp1 AT %QX0.5 : BOOL; service1 AT %QX1.1 : BOOL;
    start2 AT %IX2.0 : BOOL; stop2 AT %IX2.1 : BOOL; overload2 AT %IX2.2 : BOOL; guard2 AT %IX2.3 : BOOL;
    motor2 AT %QX0.2 : BOOL; lamp2 AT %QX0.6 : BOOL; service2 AT %QX1.2 : BOOL;
    start3 AT %IX3.0 : BOOL; stop3 AT %IX3.1 : BOOL; overload3 AT %IX3.2 : BOOL; guard3 AT %IX3.3 : BOOL;
    motor3 AT %QX0.3 : BOOL; lamp3 AT %QX0.7 : BOOL; service3 AT %QX1.3 : BOOL;
END_VAR

FUNCTION_BLOCK Starter
VAR_INPUT start, stop, overload, guard : BOOL; END_VAR
VAR_OUTPUT run, tripped, worn : BOOL; END_VAR
VAR pressed : R_TRIG; latch : RS; starts : CTU; END_VAR
    pressed(CLK := start);
    IF overload AND run THEN tripped := TRUE; ELSIF stop THEN tripped := FALSE; END_IF;
    latch(S := pressed.Q AND guard, R1 := stop AND NOT guard OR tripped);
    run := latch.Q1;
    starts(CU := run, R := worn AND stop, PV := 5);
    worn := starts.Q;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Kernel
VAR_OUTPUT checksum : UDINT; END_VAR
VAR a, b, c, d : Starter; seed : UDINT := 1; END_VAR
    seed := seed * 1664525 + 1013904223;
    inputs := UDINT_TO_DWORD(seed) XOR SHR(UDINT_TO_DWORD(seed), 15);
    a(start := start0, stop := stop0 OR stop_all, overload := overload0, guard := guard0,
      run => motor0, tripped => lamp0, worn => service0);
    b(start := start1, stop := stop1 OR stop_all, overload := overload1, guard := guard1,
      run => motor1, tripped => lamp1, worn => service1);
    c(start := start2, stop := stop2 OR stop_all, overload := overload2, guard := guard2,
      run => motor2, tripped => lamp2, worn => service2);
    d(start := start3, stop := stop3 OR stop_all, overload := overload3, guard := guard3,
      run => motor3, tripped => lamp3, worn => service3);
    IF lamp0 AND lamp1 OR lamp2 AND lamp3 THEN horn := TRUE; ELSIF stop_all THEN horn := FALSE; END_IF;
    checksum := checksum * 31 + WORD_TO_UDINT(outputs);
END_FUNCTION_BLOCK

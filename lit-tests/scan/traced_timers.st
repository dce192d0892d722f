// RUN: %run %s --cycles 6 --virtual-time --trace Blink.delay.Q,Blink.delay.ET,Blink.pulse.Q
PROGRAM Blink
VAR delay : TON; pulse : TP; END_VAR
    delay(IN := TRUE, PT := T#30ms);
    pulse(IN := TRUE, PT := T#20ms);
END_PROGRAM
// CHECK: time_ms,Blink.delay.Q,Blink.delay.ET,Blink.pulse.Q
// CHECK: 0,FALSE,T#0s,TRUE
// CHECK: 10,FALSE,T#10ms,TRUE
// CHECK: 20,FALSE,T#20ms,FALSE
// CHECK: 30,TRUE,T#30ms,FALSE
// CHECK: 40,TRUE,T#30ms,FALSE
// CHECK: 50,TRUE,T#30ms,FALSE

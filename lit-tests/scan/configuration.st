// RUN: %run %s --virtual-time --cycles 5 --trace total,left.sum,right.sum,right.valve.level,alarms.count,background.count,outputs,copy
FUNCTION_BLOCK Valve
VAR_INPUT open : BOOL; END_VAR VAR coil AT %Q* : BOOL; level : INT := 1; END_VAR
    coil := open;
END_FUNCTION_BLOCK
PROGRAM Station
VAR_INPUT step : INT := 1; enabled : BOOL; END_VAR VAR_OUTPUT sum : INT; odd : BOOL; END_VAR VAR_EXTERNAL total : INT; END_VAR
VAR valve : Valve; offset : INT; END_VAR
    IF enabled THEN sum := sum + step + offset; END_IF;
    odd := sum MOD 2 = 1; total := total + 1; valve(open := odd);
END_PROGRAM
PROGRAM Counting VAR count : INT; END_VAR count := count + 1; END_PROGRAM
CONFIGURATION Cell
    VAR_GLOBAL CONSTANT BASE : TIME := T#10ms; END_VAR
    VAR_GLOBAL total, copy : INT; on : BOOL := TRUE; trigger : BOOL; outputs AT %QB0 : BYTE; END_VAR
    RESOURCE First ON PLC
        TASK Fast(INTERVAL := BASE, PRIORITY := 1);
        TASK Event(SINGLE := trigger, PRIORITY := 0);
        PROGRAM left WITH Fast : Station(enabled := on, odd => trigger, sum => copy);
        PROGRAM alarms WITH Event : Counting;
        PROGRAM background : Counting;
    END_RESOURCE
    RESOURCE Second ON PLC
        TASK Slow(INTERVAL := BASE * 2, PRIORITY := 2);
        PROGRAM RETAIN right WITH Slow : Station(step := 2, enabled := %QX0.0, odd => %QX0.7);
    END_RESOURCE
    VAR_CONFIG
        First.left.valve.coil AT %QX0.0 : BOOL;
        Second.right.valve.coil AT %QX0.1 : BOOL;
        Second.right.valve.level : INT := 7;
        Second.right.offset : INT := 1;
    END_VAR
END_CONFIGURATION
// CHECK: time_ms,total,left.sum,right.sum,right.valve.level,alarms.count,background.count,outputs,copy
// CHECK: 0,2,1,3,7,0,1,131,1
// CHECK: 10,3,2,3,7,1,2,130,2
// CHECK: 20,5,3,6,7,1,3,1,3
// CHECK: 30,6,4,6,7,2,4,0,4
// CHECK: 40,8,5,9,7,2,5,131,5

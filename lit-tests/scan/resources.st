// Two resources may each have an instance of one name. The second goes by its resource's name too.
// RUN: %run %s --cycles 2 --virtual-time --trace line.count,North.line.count
PROGRAM Counting
VAR step : INT := 1; count : INT; END_VAR
    count := count + step;
END_PROGRAM

CONFIGURATION Plant
    RESOURCE South ON PLC
        TASK Cycle(INTERVAL := T#10ms, PRIORITY := 1);
        PROGRAM line WITH Cycle : Counting;
    END_RESOURCE
    RESOURCE North ON PLC
        TASK Cycle(INTERVAL := T#10ms, PRIORITY := 1);
        PROGRAM line WITH Cycle : Counting;
    END_RESOURCE
    VAR_CONFIG
        South.line.step : INT := 2;
        North.line.step : INT := 5;
    END_VAR
END_CONFIGURATION
// CHECK: time_ms,line.count,North.line.count
// CHECK: 0,2,5
// CHECK: 10,4,10

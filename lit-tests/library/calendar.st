// RUN: %run %s
FUNCTION main : DINT
VAR year : INT := 2024; month, day : USINT; hour, minute, second : DINT; milli : UINT; END_VAR
    PRINT(CONCAT_DATE(year, 2, 29), CONCAT_TOD(16, 33, 12, 5), CONCAT_LTOD(0, 0, 0, 0)); // CHECK: D#2024-02-29 TOD#16:33:12.005 LTOD#00:00:00
    PRINT(CONCAT_DT(year, 3, 15, 12, 33, 12, 0), CONCAT_LDT(1900, 1, 1, 0, 0, 1, 0)); // CHECK: DT#2024-03-15-12:33:12 LDT#1900-01-01-00:00:01
    PRINT(CONCAT_DATE_TOD(D#1969-12-31, TOD#12:00:00), CONCAT_DATE_LTOD(D#2010-03-12, LTOD#12:30:12.1223452)); // CHECK: DT#1969-12-31-12:00:00 LDT#2010-03-12-12:30:12.1223452
    PRINT(CONCAT_DATE(DAY := 1, MONTH := 2, YEAR := 2003), CONCAT_DATE_TOD(TOD := TOD#01:00:00, DATE := D#2000-01-01)); // CHECK: D#2003-02-01 DT#2000-01-01-01:00:00
    SPLIT_DATE(D#2100-03-01, year, month, day); PRINT(year, month, day); // CHECK: 2100 3 1
    SPLIT_DT(IN := DT#1969-12-31-23:59:58.25, YEAR => year, MONTH => month, DAY => day, HOUR => hour, MINUTE => minute, SECOND => second, MILLISECOND => milli);
    PRINT(year, month, day, hour, minute, second, milli);   // CHECK: 1969 12 31 23 59 58 250
    SPLIT_TOD(TOD#14:12:03, hour, minute, second, milli); SPLIT_LDT(LDT#1677-09-22-00:00:00, YEAR => year);
    PRINT(hour, minute, second, milli, year);               // CHECK: 14 12 3 0 1677
    day := DAY_OF_WEEK(D#2010-03-10); PRINT(day, DAY_OF_WEEK(D#2024-01-14), DAY_OF_WEEK(D#1969-12-27)); // CHECK: 3 0 6
END_FUNCTION

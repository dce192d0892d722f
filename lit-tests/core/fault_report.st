// RUN: %fault %s --allow W0811
FUNCTION main : DINT
VAR table : ARRAY[-2..2] OF INT; i : INT; END_VAR
    PRINT('before');            // CHECK: before
    FOR i := -2 TO 3 DO
        table[i] := i;          // CHECK: fault_report.st:[[@LINE]]:{{[0-9]+}}: fault: {{.+}}
    END_FOR;
    PRINT('after');
END_FUNCTION

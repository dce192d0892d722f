// RUN: %exits 3 %s
// RUN: %fault %s --checks all --check-prefix=ALL
// RUN: not %run %s
// RUN: not %exits 3 %s --check-prefix=PART
FUNCTION main : DINT
VAR large : DINT := 2147483647; END_VAR
    PRINT('before');
    // CHECK: before
    // ALL: before
    // PART: before
    large := large + 1;
    // ALL: exit_status.st:[[@LINE-1]]:{{[0-9]+}}: fault: {{.*}}
    PRINT(large);
    // CHECK: -2147483648
    main := 3;
END_FUNCTION

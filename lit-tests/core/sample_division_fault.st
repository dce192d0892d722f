// RUN: %fault %s
FUNCTION main : DINT
VAR zero : DINT; END_VAR
    main := 10 / zero;          // CHECK: sample_division_fault.st:[[@LINE]]:{{[0-9]+}}: fault: {{.+}}
END_FUNCTION

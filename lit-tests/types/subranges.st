// RUN: %fault %s
TYPE Analog : INT(-4095 .. 4095); Centred : INT(-4095 .. 4095) := 0; END_TYPE
FUNCTION main : DINT
VAR low : Analog; zero : Centred; many : ARRAY[1..2] OF Analog; END_VAR
    PRINT(low, zero, many[2]);      // CHECK: -4095 0 -4095
    low := low - 1;                 // CHECK: subranges.st:[[@LINE]]:{{[0-9]+}}: fault: {{.+}}
END_FUNCTION

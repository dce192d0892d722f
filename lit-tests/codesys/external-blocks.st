// RUN: cc -Wall -Wextra -Werror -c %S/Inputs/external.c -o %t.o
// RUN: %ferrule run --dialect codesys %s %t.o | FileCheck %s
{external}
FUNCTION sum : DINT
VAR_INPUT values : {sized} DINT...; END_VAR
END_FUNCTION

{external}
FUNCTION halve<T : ANY_NUM> : T
VAR_INPUT value : T; END_VAR
END_FUNCTION

{external}
FUNCTION_BLOCK totaliser
VAR_INPUT amount : DINT; END_VAR
VAR_OUTPUT total : DINT := 100; END_VAR
END_FUNCTION_BLOCK

FUNCTION main
VAR meter : totaliser; END_VAR
    PRINT(sum(), sum(1, 2, 3), halve(9), halve(LREAL#9.0)); // CHECK: 0 6 4 4.5
    meter(amount := 5);
    meter();
    PRINT(meter.total); // CHECK: 110
END_FUNCTION

// What is kept in a register, or checked before a loop, must behave as if it were not.
// RUN: %fault %s
VAR_GLOBAL shared : DINT; END_VAR

FUNCTION_BLOCK Counter
VAR_IN_OUT alias : DINT; END_VAR
VAR_OUTPUT sum, i : DINT; END_VAR
VAR table : ARRAY[1..4] OF DINT := [1, 2, 3, 4]; END_VAR
METHOD Skip i := 99; END_METHOD
METHOD Find : DINT
VAR_INPUT wanted : DINT; END_VAR
    FOR i := 1 TO 4 DO
        sum := sum + table[i];
        IF table[i] = wanted THEN Find := i; RETURN; END_IF;
    END_FOR;
END_METHOD
METHOD Overrun
    FOR i := 1 TO 4 DO
        IF i = 3 THEN Skip(); END_IF;
        PRINT(table[i]);
    END_FOR;
END_METHOD
    FOR i := 1 TO 4 DO
        shared := shared + 1;
        alias := alias * 2;
    END_FOR;
END_FUNCTION_BLOCK

FUNCTION Sum : DINT
VAR_INPUT first, last, stop : INT; END_VAR
VAR table : ARRAY[1..4] OF DINT := [1, 2, 3, 4]; i : INT; END_VAR
    FOR i := first TO last DO
        IF i = stop THEN EXIT; END_IF;
        Sum := Sum + table[i];
    END_FOR;
END_FUNCTION

FUNCTION main
VAR c : Counter; END_VAR
    c(alias := shared);
    PRINT(shared, c.i);                                 // CHECK: 30 5
    PRINT(c.Find(3), c.sum, c.i);                       // CHECK: 3 6 3
    PRINT(Sum(1, 4, 0), Sum(2, 100, 5), Sum(9, 8, 0));  // CHECK: 10 9 0
    c.Overrun();                                        // CHECK: 1
                                                        // CHECK: 2
    // CHECK: same_results.st:20:21: fault: index 99 is outside 1..4
END_FUNCTION

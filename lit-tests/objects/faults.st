// RUN: %S/../expect-faults %s
INTERFACE Drive METHOD Run END_METHOD END_INTERFACE
INTERFACE Brake METHOD Hold END_METHOD END_INTERFACE
CLASS Motor IMPLEMENTS Drive METHOD Run END_METHOD END_CLASS
FUNCTION_BLOCK Base END_FUNCTION_BLOCK
FUNCTION_BLOCK Borrower EXTENDS Base
VAR_IN_OUT io : INT; END_VAR
METHOD Poke
    io := 2;                                // FAULT 5: not connected
END_METHOD
    io := 1;                                // FAULT 4: not connected
END_FUNCTION_BLOCK
FUNCTION Lend VAR_IN_OUT to_ : Borrower; END_VAR VAR own : INT; END_VAR to_(io := own); END_FUNCTION
FUNCTION main : DINT
VAR drives : ARRAY[1..2] OF Drive; motor : REF_TO Motor; borrower : Borrower; base : REF_TO Base; plain : Motor; brake : Brake; END_VAR
    drives[1].Run(EN := FALSE);
    CASE Chosen() OF
    1: drives[2].Run();                     // FAULT 1: null interface
    2: motor^.Run();                        // FAULT 2: NULL
    3: drives[1] := motor^;                 // FAULT 3: NULL
    4: base := REF(borrower); base^();
    5: Lend(borrower); borrower.Poke();
    6: drives[1] := plain; brake ?= drives[1]; brake.Hold(); // FAULT 6: null interface
    END_CASE;
END_FUNCTION

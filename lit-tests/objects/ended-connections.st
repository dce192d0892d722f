// RUN: %S/../expect-faults %s
// A VAR_IN_OUT whose variable is gone is a fault, however it came to be connected.
FUNCTION_BLOCK Inner
VAR_IN_OUT value : INT; END_VAR
METHOD Copied : INT Copied := value; END_METHOD // FAULT 1: not connected
METHOD Member : INT Member := value; END_METHOD // FAULT 2: not connected
METHOD Lent : INT Lent := value; END_METHOD // FAULT 3: not connected
METHOD Nested : INT Nested := value; END_METHOD // FAULT 4: not connected
METHOD PassedOn : INT PassedOn := value; END_METHOD // FAULT 5: not connected
END_FUNCTION_BLOCK

FUNCTION_BLOCK Owner
VAR_IN_OUT other : Inner; END_VAR
VAR mine : INT; END_VAR
    other(value := mine);
END_FUNCTION_BLOCK

FUNCTION_BLOCK Temporary EXTENDS Inner
VAR_TEMP passing : INT; END_VAR
METHOD Peek : INT Peek := value; END_METHOD // FAULT 6: not connected
    SUPER(value := passing);
    IF value = 0 THEN RETURN; END_IF;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Reader
VAR_INPUT {ref} value : INT; END_VAR
VAR seen : INT; END_VAR
    seen := value; // FAULT 7: not connected
END_FUNCTION_BLOCK

VAR_GLOBAL shared : Inner; row : ARRAY[1..2] OF Inner; reader : Reader; lasting : INT; END_VAR

FUNCTION Make : Inner
VAR own : INT; inner : Inner; END_VAR
    inner(value := own);
    Make := inner;
END_FUNCTION

FUNCTION Lend VAR_IN_OUT other : Inner; END_VAR VAR owner : Owner; END_VAR owner(other := other); END_FUNCTION

FUNCTION Fill
VAR own : INT; local : ARRAY[1..2] OF Inner; END_VAR
    local[2](value := own);
    row := local;
    reader(value := own);
END_FUNCTION

FUNCTION PassOn VAR_IN_OUT value : INT; END_VAR shared(value := value); END_FUNCTION

FUNCTION main
VAR near : Inner; own : INT; temporary : Temporary; END_VAR
    CASE Chosen() OF
    1: near := Make(); near.Copied();
    2: Lend(shared); shared.Member();
    3: Lend(near); near.Lent();
    4: Fill(); row[2].Nested();
    5: PassOn(own); shared.PassedOn();
    6: temporary(value := lasting); temporary.Peek();
    7: Fill(); reader();
    END_CASE;
END_FUNCTION

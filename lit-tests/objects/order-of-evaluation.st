// RUN: %run %s --allow W0815
// What an operand or an argument is worth is settled before a later one can change it.
VAR_GLOBAL data : ARRAY[1..2] OF INT := [1, 2]; a, c : Box; END_VAR
TYPE Level : INT := 3; END_TYPE

FUNCTION_BLOCK Box VAR_INPUT x : INT; END_VAR END_FUNCTION_BLOCK
FUNCTION_BLOCK Located VAR_INPUT x AT %MW0 : WORD; y : WORD; END_VAR END_FUNCTION_BLOCK
CLASS Source PROPERTY Next : INT GET data[1] := data[1] + 1; END_GET END_PROPERTY END_CLASS
METHOD Source.Twice : INT VAR_INPUT n : INT; END_VAR Twice := 2 * n; END_METHOD
CLASS Meddler METHOD FB_init data[1] := 50; END_METHOD END_CLASS

FUNCTION Change : Box a.x := a.x + 1; END_FUNCTION
FUNCTION First : INT VAR_INPUT list : ARRAY[*] OF INT; other : INT; END_VAR First := list[1]; END_FUNCTION
FUNCTION Before : INT VAR_INPUT meddler : Meddler; list : ARRAY[1..2] OF INT; END_VAR Before := list[1]; END_FUNCTION
FUNCTION Fill VAR_OUTPUT list : ARRAY[*] OF Level; END_VAR list[2] := list[2] + data[2]; END_FUNCTION

FUNCTION PassOn
VAR_IN_OUT list : ARRAY[*] OF INT; END_VAR
VAR source : Source; i, sum : DINT; END_VAR
    FOR i := 1 TO 2000000 DO
        list[1] := 1;
        sum := sum + First(list, source.Next);
    END_FOR;
    Fill(list => list);
    PRINT(sum, list[1], list[2]);
END_FUNCTION

FUNCTION main
VAR source : Source; located : Located; END_VAR
    PRINT(First(data, source.Next), Before(list := data)); // CHECK: 1 2
    PassOn(data); // CHECK: 2000000 3 5
    %MW0 := 1;
    located(x := 2, y := %MW0);
    PRINT(located.y); // CHECK: 1
    c := SEL(FALSE, a, Change());
    PRINT(c.x); // CHECK: 0
    c := MUX(0, a, c, Change());
    PRINT(c.x); // CHECK: 1
    data := [source.Twice(2), 7];
    PRINT(data[1], data[2]); // CHECK: 4 7
END_FUNCTION

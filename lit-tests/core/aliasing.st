// Two names for one piece of memory stay one under the optimiser.
// RUN: %run %s
TYPE
    Pair : STRUCT a, b : DINT; END_STRUCT; Row : ARRAY[1..4] OF DINT;
    Pun : STRUCT OVERLAP pair : Pair; row : Row; real_ : REAL; END_STRUCT;
    Packed : STRUCT even AT %B0 : DINT; odd AT %B5 : DINT; END_STRUCT;
END_TYPE
VAR_GLOBAL pair : Pair; row : Row; pun : Pun; text : STRING[9]; cell : Cell; image AT %MD0 : Pair; second AT %MD1 : DINT; packed : Packed; END_VAR
FUNCTION_BLOCK Cell
VAR PUBLIC own : DINT; list : Row; name : STRING[9]; END_VAR
METHOD ByScalar : DINT VAR_IN_OUT x : DINT; END_VAR own := 1; list[2] := 1; x := 2; ByScalar := own * 10 + list[2]; END_METHOD
METHOD ByGlobal : DINT own := 1; cell.own := 2; ByGlobal := own; END_METHOD
METHOD ByOther : DINT VAR_IN_OUT other : Cell; END_VAR own := 1; other.own := 2; ByOther := own; END_METHOD
METHOD ByArray : DINT VAR_IN_OUT a : ARRAY[*] OF DINT; END_VAR list[1] := 1; a[1] := 2; ByArray := list[1]; END_METHOD
METHOD ByValue : DINT VAR_INPUT a : Row; END_VAR list[1] := 9; ByValue := a[1]; END_METHOD
METHOD Rename VAR_INPUT s : STRING[9]; END_VAR name := 'x'; name := CONCAT(name, s); END_METHOD
METHOD Turned : Row Turned[1] := list[2]; Turned[2] := list[1]; END_METHOD
END_FUNCTION_BLOCK
FUNCTION Members : DINT VAR_IN_OUT p : Pair; r : Row; END_VAR p.b := 1; r[2] := 2; Members := p.b; END_FUNCTION
FUNCTION Located : DINT VAR_IN_OUT p : Pair; END_VAR p.b := 1; second := second + 1; %MB4 := SHL(%MB4, 1); Located := p.b; END_FUNCTION
FUNCTION Punned : DINT VAR_IN_OUT r : REAL; d : DINT; END_VAR d := 0; r := 1.0; Punned := d; END_FUNCTION
FUNCTION Prefix VAR_IN_OUT a, b : STRING[9]; END_VAR a := CONCAT('<', b, text); END_FUNCTION
FUNCTION Peek : DINT VAR_IN_OUT x : DINT; END_VAR x := x + 1; Peek := packed.even + packed.odd; END_FUNCTION
FUNCTION Stale : DINT VAR_INPUT p : Pair; r : REF_TO Pair; END_VAR r^.a := 9; Stale := p.a; END_FUNCTION
FUNCTION Reversed VAR_INPUT source : Row; END_VAR VAR_OUTPUT target : Row; END_VAR VAR i : INT; END_VAR
    FOR i := 1 TO 4 DO target[i] := source[5 - i]; END_FOR;
END_FUNCTION
FUNCTION main : DINT
VAR local : Pair := (a := 1); i : INT; from : REF_TO Row; END_VAR
    PRINT(cell.ByScalar(cell.own), cell.ByScalar(cell.list[2]), cell.ByGlobal(), cell.ByOther(cell), cell.ByArray(cell.list)); // CHECK: 21 12 2 2 2
    PRINT(cell.ByValue(cell.list)); cell.list := cell.Turned(); // CHECK: 2
    cell.name := 'old'; cell.Rename(cell.name); PRINT(cell.name, cell.list[1], cell.list[2]); // CHECK: xold 2 9
    PRINT(Located(image), Stale(local, REF(local)), local.a); // CHECK: 4 1 9
    text := 'ab'; Prefix(text, text); PRINT(text);          // CHECK: <abab
    row := [1, 2, 3, 4]; Reversed(source := row, target => row); PRINT(row[1], row[4]); // CHECK: 4 1
    from := REF(row); FOR i := 2 TO 4 DO row[i] := from^[i - 1]; END_FOR; PRINT(row[4]); // CHECK: 4
    pun.pair.b := 1; pun.row[2] := pun.row[2] + 1; pun.real_ := 1.0; PRINT(pun.pair.b, pun.pair.a); // CHECK: 2 1065353216
    // Members of a packed structure are copied in and out, wherever the structure happens to lie.
    PRINT(Members(pun.pair, pun.row), Punned(pun.real_, pun.row[1])); // CHECK: 1 0
    PRINT(Peek(packed.even), Peek(packed.odd), packed.even + packed.odd); // CHECK: 0 1 2
END_FUNCTION

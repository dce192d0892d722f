// RUN: %run %s
// How long a VAR_IN_OUT or a {ref} input stays connected.
VAR_GLOBAL axis : INT := 5; table : ARRAY[1..2] OF INT := [3, 4]; shared : Inner; fixed : Outer; printer : Label; END_VAR

FUNCTION_BLOCK Inner
VAR_IN_OUT value : INT; END_VAR
METHOD Peek : INT Peek := value; END_METHOD
END_FUNCTION_BLOCK

FUNCTION_BLOCK Lister
VAR_IN_OUT list : ARRAY[*] OF INT; END_VAR
METHOD Peek : INT Peek := list[2]; END_METHOD
END_FUNCTION_BLOCK

FUNCTION_BLOCK Outer
VAR_IN_OUT value : INT; list : ARRAY[*] OF INT; other : Inner; END_VAR
VAR inner : Inner; lister : Lister; mine : INT := 7; END_VAR
    inner(value := value);
    lister(list := list);
    other(value := mine);
    PRINT(inner.Peek(), lister.Peek(), other.Peek());
END_FUNCTION_BLOCK

FUNCTION Make : Inner
VAR inner : Inner; END_VAR
    inner(value := axis);
    Make := inner;
END_FUNCTION

FUNCTION_BLOCK Adder VAR_IN_OUT v : INT; END_VAR v := v + 1; END_FUNCTION_BLOCK
FUNCTION_BLOCK Redirected EXTENDS Adder
VAR own : INT := 10; END_VAR
METHOD Show : INT Show := v; END_METHOD
    SUPER(v := own);
    PRINT(v, Show());
END_FUNCTION_BLOCK

FUNCTION_BLOCK Label VAR_INPUT {ref} s : STRING; END_VAR PRINT(s); END_FUNCTION_BLOCK
FUNCTION Same : STRING VAR_INPUT s : STRING; END_VAR Same := s; END_FUNCTION
FUNCTION Name printer(s := Same('global')); END_FUNCTION

FUNCTION main
VAR outer : Outer; near, copy : Inner; redirected : Redirected; label : Label; text : STRING; END_VAR
    outer(value := axis, list := table, other := near); // CHECK: 5 4 7
    fixed(value := axis, list := table, other := shared); // CHECK: 5 4 7
    copy := Make();
    PRINT(near.Peek(), shared.Peek(), copy.Peek()); // CHECK: 7 7 5
    redirected(v := axis); // CHECK: 11 11
    label(s := 'first'); // CHECK: first
    Name(); // CHECK: global
    text := Same('other');
    label(); // CHECK: first
    printer(); // CHECK: global
    printer(s := text); // CHECK: other
    text := 'changed';
    printer(); // CHECK: changed
END_FUNCTION

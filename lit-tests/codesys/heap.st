// RUN: %run %s --dialect codesys
// __NEW brings values to life on the heap, and __DELETE calls FB_exit by their real type.
TYPE Cell : STRUCT weight : INT := 7; END_STRUCT END_TYPE

{attribute 'enable_dynamic_creation'}
FUNCTION_BLOCK Node
VAR_OUTPUT id : INT; END_VAR
    METHOD FB_init : BOOL VAR_INPUT bInitRetains, bInCopyCode : BOOL; n : INT; END_VAR id := n; END_METHOD
    METHOD FB_exit : BOOL VAR_INPUT bInCopyCode : BOOL; END_VAR PRINT('node', id); END_METHOD
    METHOD Dispose __DELETE(THIS); END_METHOD
END_FUNCTION_BLOCK

{attribute 'enable_dynamic_creation'}
FUNCTION_BLOCK Branch EXTENDS Node
VAR leaf : Node(9); END_VAR
    METHOD FB_exit : BOOL VAR_INPUT bInCopyCode : BOOL; END_VAR PRINT('branch'); END_METHOD
END_FUNCTION_BLOCK

FUNCTION main
VAR cells : POINTER TO Cell; node : POINTER TO Node; table : POINTER TO POINTER TO INT; count : DINT := 3; END_VAR
    cells := __NEW(Cell, count);
    cells[1].weight := 8;
    PRINT(cells[0].weight, cells[1].weight, cells[2].weight); // CHECK: 7 8 7
    __DELETE(cells);
    __DELETE(cells);
    PRINT(cells = 0, __NEW(Cell, -count) = 0); // CHECK: TRUE TRUE
    table := __NEW(POINTER TO INT, 2);
    PRINT(table[1] = 0); // CHECK: TRUE
    __DELETE(table);
    node := __NEW(Node(n := count + 1)); // WARNING
    node^.Dispose(); // CHECK: node 4
    node := __NEW(Branch);
    __DELETE(node); // CHECK: branch
    // CHECK: node 0
    // CHECK: node 9
END_FUNCTION

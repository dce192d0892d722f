// RUN: %run %s --dialect codesys
// Declarations as TwinCAT's editor and its users write them.
INTERFACE Sized EXTENDS __SYSTEM.IQueryInterface,
    PROPERTY Rows : INT GET END_GET END_PROPERTY
END_INTERFACE

{attribute 'qualified_only'}
TYPE Mode : (Off, Manual) UINT := Manual; END_TYPE

TYPE Terminal : STRUCT raw AT %I* : INT; lamp AT %Q* : BOOL; END_STRUCT END_TYPE

FUNCTION_BLOCK Grid IMPLEMENTS Sized
VAR count : INT := 3; END_VAR
PROPERTY Rows : INT
    GET Rows := count; END_GET
END_PROPERTY
END_FUNCTION_BLOCK

FUNCTION RowsOf : INT
VAR_IN_OUT CONSTANT table : Grid; END_VAR
    RowsOf := table.Rows;
END_FUNCTION

FUNCTION main
VAR mode : Mode; slot : Terminal; table : Grid; END_VAR
    slot.raw := RowsOf(table);
    PRINT(mode = Mode.Manual, slot.raw); // CHECK: TRUE 3
END_FUNCTION

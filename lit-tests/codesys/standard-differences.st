// RUN: %run %s --dialect codesys
// The standard functions, blocks and defaults that differ in CODESYS.

// CODESYS's counters count in WORD: they stop at 0, and go past 32767.
FUNCTION counters_are_words
VAR up : CTU; down : CTD; stock : CTUD; i : DINT; END_VAR
    down(CD := TRUE);
    PRINT(down.CV); // CHECK: 0
    stock(CD := TRUE);
    stock(CD := FALSE);
    stock(CU := TRUE);
    PRINT(stock.CV, stock.QD); // CHECK: 1 FALSE
    up(CU := FALSE, PV := 50000);
    PRINT(up.Q); // CHECK: FALSE
    FOR i := 1 TO 40000 DO up(CU := TRUE); up(CU := FALSE); END_FOR
    PRINT(up.CV); // CHECK: 40000
END_FUNCTION

// CODESYS's F_TRIG gives no pulse when CLK is FALSE in the first call.
FUNCTION f_trig_first_call
VAR released : F_TRIG; END_VAR
    released(CLK := FALSE);
    PRINT(released.Q); // CHECK: FALSE
    released(CLK := TRUE);
    released(CLK := FALSE);
    PRINT(released.Q); // CHECK: TRUE
END_FUNCTION

// In CODESYS, MID at position 0 is empty, and INSERT and REPLACE outside the string change nothing.
FUNCTION string_positions_outside
VAR text : STRING := 'pump'; END_VAR
    PRINT(LEN(MID(text, 2, 0))); // CHECK: 0
    PRINT(INSERT(text, '--', 9)); // CHECK: pump
    PRINT(INSERT(text, '--', -1)); // CHECK: pump
    PRINT(REPLACE(text, '--', 2, 9)); // CHECK: pump
END_FUNCTION

// STRING_TO_BOOL gives FALSE for '1' and for 'True'.
FUNCTION text_as_bool
VAR a : STRING := '1'; b : STRING := 'True'; END_VAR
    PRINT(STRING_TO_BOOL(a), STRING_TO_BOOL(b)); // CHECK: FALSE FALSE
END_FUNCTION

// STRING(0) is a valid type on TwinCAT: it holds only the terminator.
FUNCTION string_of_length_zero
VAR nothing : STRING(0) := ''; END_VAR
    PRINT(LEN(nothing), SIZEOF(nothing)); // CHECK: 0 1
END_FUNCTION

// With no initial value an enumeration starts as its member of value 0, if it has one.
TYPE
    State : (Fault := -1, Idle := 0, Run := 1);
    Cell : STRUCT s : State; END_STRUCT;
    Size : (Small := 3, Large := 4);
END_TYPE
FUNCTION enum_default_is_zero
VAR s : State; c : Cell; row : ARRAY[1..2] OF State; z : Size; END_VAR
    PRINT(TO_INT(s), TO_INT(c.s), TO_INT(row[2])); // CHECK: 0 0 0
    PRINT(TO_INT(z)); // CHECK: 3
END_FUNCTION

// A subrange that holds 0 starts at 0.
FUNCTION subrange_starts_at_zero
VAR a : INT(-100..100); END_VAR
    PRINT(a); // CHECK: 0
END_FUNCTION

// __SYSTEM.TYPE_CLASS also has values for interfaces and for the long date types.
FUNCTION type_class_values_missing
VAR kind : __SYSTEM.TYPE_CLASS := __SYSTEM.TYPE_CLASS.TYPE_INT; END_VAR
    PRINT(kind = __SYSTEM.TYPE_CLASS.TYPE_INTERFACE, kind = __SYSTEM.TYPE_CLASS.TYPE_LDATE); // CHECK: FALSE FALSE
    PRINT(kind = __SYSTEM.TYPE_CLASS.TYPE_LDATEANDTIME, kind = __SYSTEM.TYPE_CLASS.TYPE_LTIMEOFDAY); // CHECK: FALSE FALSE
END_FUNCTION

// A library's constant may be named through the library and its list of globals.
FUNCTION qualified_library_global_list
    PRINT(Tc2_System.Global_Variables.PI > 3.0); // WARNING // CHECK: TRUE
END_FUNCTION

// An ANY input of a FUNCTION is a __SYSTEM.AnyType, and can be assigned whole.
FUNCTION Describe : __SYSTEM.AnyType
VAR_INPUT thing : ANY; END_VAR
    Describe := thing;
END_FUNCTION
FUNCTION any_input_assigned_whole
VAR count : LINT; seen : __SYSTEM.AnyType; END_VAR
    seen := Describe(count);
    PRINT(seen.diSize); // CHECK: 8
END_FUNCTION

FUNCTION main
    counters_are_words();
    f_trig_first_call();
    string_positions_outside();
    text_as_bool();
    string_of_length_zero();
    enum_default_is_zero();
    subrange_starts_at_zero();
    type_class_values_missing();
    qualified_library_global_list();
    any_input_assigned_whole();
END_FUNCTION

// RUN: %run %s
(* Comments (* nest *), and // hides nothing here *) /* as /* these */ do */
{an unknown pragma}
TYPE Words : STRUCT end, length, range, on, step, set, get, r, s, override : INT; END_STRUCT END_TYPE
VAR_GLOBAL CONSTANT LAST : INT := FIRST + 2; FIRST : INT := 1; END_VAR
VAR_GLOBAL read : INT := 5; shadowed : INT := 1; value : INT; END_VAR
FUNCTION LIMIT : STRING LIMIT := 'mine'; END_FUNCTION
FUNCTION INT_TO_REAL : STRING INT_TO_REAL := 'also mine'; END_FUNCTION
FUNCTION MIN : INT MIN := -1; END_FUNCTION
FUNCTION_BLOCK TON VAR_OUTPUT Q : INT := 42; END_VAR END_FUNCTION_BLOCK
FUNCTION exit_ : INT exit_ := 3; END_FUNCTION
FUNCTION memcpy : INT memcpy := 4; END_FUNCTION
FUNCTION_BLOCK Override
METHOD Set VAR_INPUT on : INT; END_VAR value := on; END_METHOD
METHOD Get : INT Get := value; END_METHOD
END_FUNCTION_BLOCK
FUNCTION main : DINT
VAR
    end, length, range, on, step, set, get, r, s, override : INT := 1;
    task, resource, action, property, test, transition, from, with, single, interval, priority : INT := 2;
    public, private, final, abstract, internal, overlap, pointer, reference, retain_, read_only : INT := 3;
    t, d, ld, e, ms, _x, x_, len, max, left, sel, ref, print_ : INT := 4;
    named : Override; words : Words; timer : TON; pulse : TP; shadowed : INT := 2; table : ARRAY[FIRST..LAST] OF INT;
END_VAR
    END := LENGTH + Range; on := step + set; get := r + s; override := end + on + get;
    r := 5; s := r; set := s; words.end := set; words.override := override;
    PRINT(words.END, words.Override);                       // CHECK: 5 6
    task := resource + action; property := test + transition; test := from + with; action := single + interval + priority;
    PRINT(task, property, test, action);                    // CHECK: 4 4 4 6
    public := private + final; abstract := internal + overlap; pointer := reference + read_only;
    PRINT(public, abstract, pointer, t + d + ld + e + ms + _x + x_); // CHECK: 6 6 6 28
    len := LEN('abc'); max := MAX(len, left); PRINT(len, max); // CHECK: 3 4
    PRINT(LIMIT(), INT_TO_REAL(), timer.Q, exit_(), memcpy(), read, shadowed); // CHECK: mine also mine 42 3 4 5 2
    // The library does not see the user's MIN.
    pulse(IN := TRUE, PT := T#1h); PRINT(pulse.Q, pulse.ET >= T#0s); // CHECK: TRUE TRUE
    PRINT('(* not a comment *)', '{nor a pragma}', {skipped} SIZEOF(table)); // CHECK: (* not a comment *) {nor a pragma} 6
    ;;
    named.Set(on := 7); PRINT(named.Get());                 // CHECK: 7
END_FUNCTION

// RUN: %S/../expect-faults %s
// A connection that is passed on lasts while the code that passed it runs, and one to a call's
// result or temporary ends with that call.


FUNCTION_BLOCK Inner
VAR_IN_OUT v : DINT; END_VAR
    METHOD Get : DINT Get := v; END_METHOD
    METHOD AfterReference : DINT AfterReference := v; END_METHOD // FAULT 1: not connected
    METHOD AfterResult : DINT AfterResult := v; END_METHOD // FAULT 2: not connected
    METHOD AfterTemporary : DINT AfterTemporary := v; END_METHOD // FAULT 3: not connected
END_FUNCTION_BLOCK

FUNCTION_BLOCK Owner
VAR mine : DINT := 7; END_VAR
    METHOD Lend VAR_IN_OUT i : Inner; END_VAR i(v := mine); END_METHOD
END_FUNCTION_BLOCK

FUNCTION_BLOCK Relay
VAR_IN_OUT v : DINT; END_VAR
VAR inner : Inner; END_VAR
    inner(v := v);
    v := inner.Get() + 1;
END_FUNCTION_BLOCK

FUNCTION ByReference VAR_INPUT r : REF_TO Inner; END_VAR VAR o : Owner; END_VAR o.Lend(r^); END_FUNCTION
FUNCTION ByResult : Owner VAR_IN_OUT i : Inner; END_VAR ByResult.Lend(i); END_FUNCTION
FUNCTION Make : Owner END_FUNCTION
FUNCTION ByTemporary VAR_IN_OUT i : Inner; END_VAR Make().Lend(i); END_FUNCTION

FUNCTION main
VAR i : Inner; relay : Relay; x : DINT; END_VAR
    relay(v := x);
    CASE Chosen() * x OF
    1: ByReference(REF(i)); i.AfterReference();
    2: ByResult(i); i.AfterResult();
    3: ByTemporary(i); i.AfterTemporary();
    END_CASE;
END_FUNCTION

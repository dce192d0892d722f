(* 96 drives of three kinds behind one interface: dynamic calls. *)
INTERFACE Drive
    METHOD Move : DINT VAR_INPUT target : DINT; END_VAR END_METHOD
END_INTERFACE

CLASS Stepper IMPLEMENTS Drive
    VAR position : DINT; END_VAR
    METHOD PUBLIC Move : DINT VAR_INPUT target : DINT; END_VAR
        position := position + LIMIT(-4, target - position, 4);
        Move := position;
    END_METHOD
END_CLASS

CLASS Servo IMPLEMENTS Drive
    VAR position : DINT; END_VAR
    METHOD PUBLIC Move : DINT VAR_INPUT target : DINT; END_VAR
        position := position + (target - position) / 8;
        Move := position;
    END_METHOD
END_CLASS

CLASS Geared EXTENDS Servo
    METHOD PUBLIC OVERRIDE Move : DINT VAR_INPUT target : DINT; END_VAR
        Move := SUPER.Move(target * 3) / 3;
    END_METHOD
END_CLASS

FUNCTION_BLOCK Kernel
VAR_OUTPUT checksum : UDINT; END_VAR
VAR
    steppers : ARRAY[0..31] OF Stepper; servos : ARRAY[0..31] OF Servo; gears : ARRAY[0..31] OF Geared;
    axes : ARRAY[0..95] OF Drive; seed : UDINT := 1; target : DINT; i : INT;
END_VAR
    IF axes[0] = NULL THEN
        FOR i := 0 TO 31 DO
            axes[3 * i] := steppers[i]; axes[3 * i + 1] := servos[i]; axes[3 * i + 2] := gears[i];
        END_FOR;
    END_IF;
    seed := seed * 1664525 + 1013904223;
    target := UDINT_TO_DINT(seed / 1048576);
    FOR i := 0 TO 95 DO checksum := checksum * 31 + DINT_TO_UDINT(axes[i].Move(target + i)); END_FOR;
END_FUNCTION_BLOCK

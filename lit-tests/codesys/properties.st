// RUN: %run %s --dialect codesys
// Both spellings of a property; an accessor is overridden on its own.
INTERFACE Scaled
    PROPERTY_GET Gain : DINT END_PROPERTY
    PROPERTY_SET Gain : DINT END_PROPERTY
END_INTERFACE

FUNCTION_BLOCK Sensor IMPLEMENTS Scaled
VAR stored : DINT := 1; limits : ARRAY[1..2] OF INT := [4, 20]; END_VAR
PROPERTY Gain : DINT
    GET Gain := stored; END_GET
    SET stored := Gain; END_SET
END_PROPERTY
PROPERTY Span : ARRAY[1..2] OF INT
    GET Span := limits; END_GET
    SET
    PROTECTED
    VAR END_VAR
        limits := Span;
    END_SET
END_PROPERTY
END_FUNCTION_BLOCK

FUNCTION_BLOCK Guarded EXTENDS Sensor
PROPERTY_SET Gain : DINT
    stored := MIN(Gain, 10);
END_PROPERTY
END_FUNCTION_BLOCK

FUNCTION main
VAR plain : Sensor; safe : Guarded; either : Scaled; END_VAR
    plain.Gain := plain.Gain + 50;
    either := safe;
    either.Gain := plain.Gain;
    PRINT(plain.Gain, safe.Gain, either.Gain, safe.Span[2]); // CHECK: 51 10 10 20
END_FUNCTION

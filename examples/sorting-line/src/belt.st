// Tracks parcels from the scale to the diverter. Each call moves the belt by one place.
FUNCTION_BLOCK Belt
VAR_INPUT entering : Parcel; END_VAR
VAR_OUTPUT leaving : Parcel; END_VAR
VAR
    places : ARRAY[0..2] OF Parcel;
    head   : INT;
END_VAR
    leaving := places[head];
    places[head] := entering;
    head := (head + 1) MOD 3;
END_FUNCTION_BLOCK

FUNCTION main : DINT
VAR
    readings : ARRAY[1..7] OF INT := [150, 900, 4800, 220, 3(0)];
    line     : Belt;
    next     : Parcel;
    step     : UDINT;
END_VAR
    FOR step := 1 TO 7 DO
        next.grams := Weigh(readings[step]);
        next.id := SEL(next.grams > 0, 0, step);
        line(entering := next);
        IF line.leaving.id <> 0 THEN
            PRINT('parcel', line.leaving.id, 'of', line.leaving.grams, 'g goes to', ChooseLane(line.leaving));
            Tally(line.leaving.grams);
        END_IF;
    END_FOR;
    PRINT(sorted, 'parcels,', total_mass, 'g');
END_FUNCTION

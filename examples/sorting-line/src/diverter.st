FUNCTION ChooseLane : Lane
VAR_INPUT item : Parcel; END_VAR
    CASE item.grams OF
        0..500: ChooseLane := Letters;
        501..20000: ChooseLane := Standard;
        ELSE
            ChooseLane := Heavy;
    END_CASE;
END_FUNCTION

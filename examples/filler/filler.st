TYPE FillerState : (Stopped, Feeding, Filling, Dripping, Leaving, Jammed); END_TYPE

// Moves a bottle under the nozzle, fills it, lets the nozzle drip, and moves it on.
FUNCTION_BLOCK BottleFiller
VAR_INPUT
    enable         : BOOL;
    bottle_present : BOOL;
    bottle_full    : BOOL;
    drip_time      : TIME := T#200ms;
    fill_timeout   : TIME := T#3s;
END_VAR
VAR_OUTPUT
    state       : FillerState;
    belt, valve : BOOL;
    finished    : BOOL; // for one scan, for each bottle
END_VAR
VAR
    dripped, overdue : TON;
END_VAR
    finished := FALSE;
    dripped(IN := state = Dripping, PT := drip_time);
    overdue(IN := state = Filling, PT := fill_timeout);

    CASE state OF
        Stopped:
            state := Feeding;
        Feeding:
            IF bottle_present THEN state := Filling; END_IF;
        Filling:
            IF bottle_full THEN
                state := Dripping;
            ELSIF overdue.Q OR NOT bottle_present THEN
                state := Jammed;
            END_IF;
        Dripping:
            IF dripped.Q THEN
                state := Leaving;
                finished := TRUE;
            END_IF;
        Leaving:
            IF NOT bottle_present THEN state := Feeding; END_IF;
        Jammed:
            ; // until the operator switches off
    END_CASE;
    IF NOT enable THEN state := Stopped; END_IF;

    belt := state = Feeding OR state = Leaving;
    valve := state = Filling;
END_FUNCTION_BLOCK

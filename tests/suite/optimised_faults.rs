//! What a host finds in the variables after a fault in an optimised loop.

use crate::support::Project;

const PROGRAM: &str = "
    FUNCTION_BLOCK Channels
    VAR_OUTPUT levels : ARRAY[0..63] OF REAL; counts : ARRAY[0..63] OF INT; i : INT; sum : DINT; END_VAR
        FOR i := 0 TO 63 DO
            levels[i] := levels[i] * 2.0;
            counts[i] := REAL_TO_INT(levels[i]);
            sum := sum + counts[i];
        END_FOR;
    END_FUNCTION_BLOCK";

const HOST: &str = r#"
    #include <math.h>
    #include <setjmp.h>
    #include <stdio.h>
    #include "ferrule_rt.h"
    #include "program.h"

    static jmp_buf back;
    static st_Channels block;

    static void on_fault(const char *file, uint32_t line, uint32_t column, const char *message) {
        (void)file, (void)line, (void)column;
        printf("%s; ", message);
        longjmp(back, 1);
    }

    int main(void) {
        static const float values[] = {16383.5f, 16383.75f, -16384.25f, -16384.5f, 1e30f, -1e30f, NAN};
        ferrule_set_fault_handler(on_fault);
        for (volatile int n = 0; n < 7; n++) {
            st_Channels__init(&block);
            for (int i = 0; i < 64; i++) block.levels[i] = i == 9 ? values[n] : 1;
            if (!setjmp(back)) st_Channels__call(&block);
            printf("%d %d %g %g %d %d\n", block.i, block.sum, block.levels[8], block.levels[10], block.counts[9],
                   block.counts[10]);
        }
    }"#;

/// The vectorised copy of such a loop runs to its end, and must then undo all that it did.
#[test]
fn a_conversion_that_does_not_fit_stops_the_loop_at_its_element() {
    let project = Project::new(&[("program.st", PROGRAM), ("host.c", HOST)]);
    project
        .shell("ferrule header program.st -o program.h && ferrule runtime -o . && cc -c host.c")
        .succeeds();
    let wanted = "64 32893 2 2 32767 2\n\
        32767.5 does not fit in INT; 9 18 2 1 0 0\n\
        64 -32642 2 2 -32768 2\n\
        -32769.0 does not fit in INT; 9 18 2 1 0 0\n\
        2.0e+30 does not fit in INT; 9 18 2 1 0 0\n\
        -2.0e+30 does not fit in INT; 9 18 2 1 0 0\n\
        NaN does not fit in INT; 9 18 2 1 0 0\n";
    for level in ["-O0", "-O2"] {
        assert_eq!(project.ferrule(&["run", "program.st", "host.o", level]).succeeds(), wanted, "{level}");
    }
}

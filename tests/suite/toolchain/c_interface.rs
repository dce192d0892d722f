use crate::support::{Project, every_platform};

const STRICT: &str = "-Wall -Wextra -Werror -pedantic";
const RESULT: &str = "index 4 is outside 1..3\n0 failures\n";

fn project() -> Project {
    Project::new(&[
        ("api.st", include_str!("../../fixtures/c_interface/api.st")),
        ("host.c", include_str!("../../fixtures/c_interface/host.c")),
    ])
}

#[test]
fn calls_work_in_both_directions_on_every_target() {
    for platform in every_platform() {
        let (triple, cc, runner, options) =
            (platform.triple, platform.cc, platform.runner, platform.options());
        let output = project().shell(&format!(
            "ferrule header api.st --target {triple} -o api.h
             ferrule runtime --target {triple} -o .
             {cc} -std=c11 -O2 {STRICT} -c host.c
             for level in -O0 -O2; do
                 ferrule build api.st host.o $level {options} -o host
                 {runner} ./host
             done"
        ));
        assert_eq!(output.succeeds(), RESULT.repeat(2), "{triple}");
    }
}

#[test]
fn the_header_suits_c_and_cpp_under_gcc_and_clang() {
    let project = project();
    project.shell("ferrule header api.st -o api.h; ferrule runtime -o .; ferrule build -c api.st").succeeds();
    for compiler in
        ["gcc -std=c11", "clang-22 -std=c11", "g++ -std=c++17 -x c++", "clang++-22 -std=c++17 -x c++"]
    {
        let output = project.shell(&format!(
            "{compiler} {STRICT} -Wconversion -Wshadow -O2 -c host.c
             c++ host.o api.o libferrule_rt.a -o host
             ./host"
        ));
        assert_eq!(output.succeeds(), RESULT, "{compiler}");
    }
}

#[test]
fn a_static_library_needs_nothing_else() {
    let output = project().shell(
        "ferrule header api.st -o api.h; ferrule runtime -o include
         ferrule build api.st --emit staticlib
         cc -Iinclude host.c -L. -lapi -o host
         ./host",
    );
    assert_eq!(output.succeeds(), RESULT);
}

#[test]
fn the_header_refuses_a_compiler_with_another_layout() {
    let output = project().shell(
        "ferrule header api.st --target arm-linux-gnueabihf -o api.h
         cc -fsyntax-only -x c api.h",
    );
    assert!(output.fails(1).contains("the size of st_Node"));
}

#[test]
fn two_headers_can_share_types() {
    let project = Project::new(&[
        (
            "shared.st",
            "TYPE Mode : (Off, Auto); Pair : STRUCT a : Mode; b AT %X4.1 : BOOL; END_STRUCT; END_TYPE",
        ),
        ("one.st", "FUNCTION_BLOCK One VAR p : Pair; t : TON; END_VAR END_FUNCTION_BLOCK"),
        ("two.st", "FUNCTION_BLOCK Two VAR p : Pair; t : TON; END_VAR END_FUNCTION_BLOCK"),
        (
            "both.c",
            "#include \"one.h\"\n#include \"two.h\"\nvoid f(st_One *a, st_Two *b) { a->p = b->p; a->t = b->t; }\n",
        ),
    ]);
    let script = "for name in one two; do ferrule header $name.st -i shared.st -o $name.h; done";
    project.shell(&format!("{script}; cc -std=c11 {STRICT} -c both.c")).succeeds();
}

#[test]
fn open_arrays_and_a_variable_named_as_its_type_reach_c() {
    let project = Project::new(&[
        (
            "api.st",
            "TYPE Pair : STRUCT a : INT := 4; END_STRUCT; END_TYPE
             VAR_GLOBAL Pair : Pair; lamp AT %QX2.5 : BOOL; END_VAR
             FUNCTION Last : INT VAR_IN_OUT values : ARRAY[*] OF INT; END_VAR
                 Last := values[UPPER_BOUND(values, 1)];
             END_FUNCTION",
        ),
        (
            "host.c",
            "#include \"api.h\"
             int main(void) {
                 int16_t values[] = {1, 2, 30};
                 st_Last__values__type bounds = {values, 5, 7};
                 struct st_Pair copy = st_Pair;
                 return st_Last(&bounds) + copy.a + st_lamp__offset + st_lamp__bit;
             }",
        ),
    ]);
    let script = format!("ferrule header api.st -o api.h; cc {STRICT} -c host.c; ferrule run api.st host.o");
    assert_eq!(project.shell(&script).fails(41), "");
}

#[test]
fn a_string_input_is_read_only_as_far_as_its_end() {
    let project = Project::new(&[
        ("api.st", "FUNCTION Show VAR_INPUT text : STRING[8]; END_VAR PRINT(LEN(text), text); END_FUNCTION"),
        (
            "host.c",
            r#"#include <string.h>
               #include <sys/mman.h>
               #include "api.h"
               int main(void) {
                   enum { PAGE = 65536 };
                   char *pages = mmap(0, 2 * PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
                   if (mprotect(pages + PAGE, PAGE, PROT_NONE)) return 1;
                   st_Show(strcpy(pages + PAGE - 3, "ok"));
                   st_Show("far too long for it");
               }"#,
        ),
    ]);
    let output = project.shell(
        "ferrule header api.st -o api.h; cc -c host.c
         for level in -O0 -O2; do ferrule run api.st host.o $level; done",
    );
    assert_eq!(output.succeeds(), "2 ok\n8 far too \n".repeat(2));
}

const LOADER: &str = r#"
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>

int main(void) {
    void *library = dlopen("./libplugin.so", RTLD_NOW);
    if (!library) return puts(dlerror()), 1;
    int32_t (*add)(int32_t) = dlsym(library, "st_Add");
    int32_t *total = dlsym(library, "st_total");
    int64_t (*scan)(void) = dlsym(library, "ferrule_scan");
    add(2);
    if (scan) scan();
    printf("%d %d\n", *total, dlsym(library, "ferrule_set_fault_handler") != NULL);
}
"#;

#[test]
fn a_shared_library_loads_with_or_without_a_program() {
    let project = Project::new(&[
        ("loader.c", LOADER),
        (
            "plugin.st",
            "VAR_GLOBAL total : DINT := 40; END_VAR
             FUNCTION Add : DINT VAR_INPUT n : DINT; END_VAR total := total + n; PRINT('added', n); END_FUNCTION",
        ),
        ("program.st", "PROGRAM Scanned total := total + 100; END_PROGRAM"),
    ]);
    for platform in &crate::support::LINUX {
        let (triple, cc, runner) = (platform.triple, platform.cc, platform.runner);
        let output = project.shell(&format!(
            "{cc} loader.c -ldl -o loader
             ferrule build plugin.st --emit shared --target {triple}; {runner} ./loader
             ferrule build plugin.st program.st --emit shared --target {triple}; {runner} ./loader"
        ));
        assert_eq!(output.succeeds(), "added 2\n42 1\nadded 2\n142 1\n", "{triple}");
    }
}

#[test]
fn a_host_linked_against_a_shared_library_shares_its_globals() {
    let project = Project::new(&[
        ("plugin.st", "VAR_GLOBAL total : DINT; END_VAR FUNCTION Bump total := total + 1; END_FUNCTION"),
        ("host.c", "#include \"plugin.h\"\nint main(void) { st_total = 41; st_Bump(); return st_total; }"),
    ]);
    let output = project.shell(
        "ferrule build plugin.st --emit shared; ferrule header plugin.st -o plugin.h
         cc host.c ./libplugin.so -o host; ./host",
    );
    assert_eq!(output.fails(42), "");
}

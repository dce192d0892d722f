use crate::support::{BARE_METAL, Project, repository};

/// A copy of the examples, so that their builds leave the checkout alone.
fn examples() -> Project {
    let project = Project::new(&[]);
    crate::support::Ran::of(project.command("cp").arg("-r").arg(repository("examples/.")).arg("."))
        .succeeds();
    project.shell("rm -rf */build").succeeds();
    project
}

fn make(arguments: &str) -> String {
    let output = examples().shell(&format!("make -s -j4 -C {arguments}"));
    // QEMU remarks on a board's unconnected network port.
    assert!(output.stderr.lines().all(|line| line.starts_with("qemu-system-arm")), "{}", output.stderr);
    output.succeeds()
}

#[test]
fn the_tank_settles_at_its_setpoint_twice() {
    let output = examples().shell("ferrule run tank --deny-warnings").succeeds();
    for time in [" 100 s", " 200 s"] {
        assert!(output.lines().any(|line| line.starts_with(time) && line.contains(" 150 cm")), "{output}");
    }
}

#[test]
fn a_c_host_runs_the_oven() {
    assert_eq!(make("c-host run"), " 52 s: soaking\n 83 s: done\nbatches: 1\n");
}

#[test]
fn the_fieldbus_frame_decodes() {
    let expected = "intact: TRUE\nstation 7 running: TRUE tripped: FALSE\nposition -123456 current 12.5\nflags 131 intact: FALSE\n";
    assert_eq!(make("fieldbus run"), expected);
    let board = "LDFLAGS='-T../firmware/board.ld --oslib=semihost --crt0=hosted'";
    assert_eq!(make(&format!("fieldbus run TARGET=thumbv6m-none-eabi {board}")), expected);
}

#[test]
fn the_firmware_flashes_on_both_boards() {
    for platform in &BARE_METAL {
        let expected = " 340 ms: lamp on\n 600 ms: lamp off\n 860 ms: lamp on\n1120 ms: lamp off\n1380 ms: lamp on\n1640 ms: lamp off\n";
        assert_eq!(make(&format!("firmware run TARGET={}", platform.triple)), expected);
    }
}

#[test]
fn the_filler_fills_a_bottle_and_passes_its_tests() {
    insta::assert_snapshot!(make("filler run"));
    assert!(make("filler test").ends_with("\n3 passed, 0 failed\n"));
}

#[test]
fn the_sorting_line_runs_on_arm_and_rebuilds_only_what_depends_on_a_change() {
    let project = examples();
    let expected = "parcel 1 of 150 g goes to Letters\nparcel 2 of 3900 g goes to Standard\n\
                    parcel 3 of 23400 g goes to Heavy\nparcel 4 of 500 g goes to Letters\n4 parcels, 27950 g\n";
    assert_eq!(project.shell("make -s -j8 -C sorting-line run").succeeds(), expected);

    let rebuilt_after = |file: &str| {
        let script =
            format!("cd sorting-line; make -n -W src/{file} | sed -n 's|.* -o .*/||p' | sort | xargs");
        project.shell(&script).succeeds()
    };
    assert_eq!(rebuilt_after("nothing.st"), "\n");
    assert_eq!(rebuilt_after("main.st"), "main.st.o sorting-line\n");
    assert_eq!(rebuilt_after("scale.st"), "main.st.o scale.st.o sorting-line\n");
    assert_eq!(rebuilt_after("parcel.st"), "belt.st.o diverter.st.o main.st.o parcel.st.o sorting-line\n");
}

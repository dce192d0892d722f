//! examples/modbus, driven by a real client. Every server here listens on a free loopback port.

use std::io::{Read, Write};
use std::net::TcpStream;

use super::{Running, assert_mentions, wait_until};
use crate::support::{Project, Ran, repository};

/// Where scripts/install-packages unpacks the library for armv7.
const ARM_LIBRARIES: &str = "/opt/ferrule-tests/armhf/usr/lib/arm-linux-gnueabihf";

/// The example, with a script `program` that starts it.
fn build(make_arguments: &str, runner: &str) -> Project {
    let project = Project::new(&[("program", &format!("#!/bin/sh\nexec {runner} out.d/pump \"$@\""))]);
    let files = ["examples/modbus", "examples/ferrule.mk"].map(repository);
    Ran::of(project.command("cp").arg("-r").args(files).arg(".")).succeeds();
    let make =
        format!("make -s -C modbus BUILD=../out.d CFLAGS='-O2 -Wall -Wextra -Werror' {make_arguments}");
    assert_eq!(project.shell(&format!("chmod +x program; {make}")).fails(0), "");
    project
}

/// Returns the port too.
fn start(project: &Project, options: &str, address: &str) -> (Running, u16) {
    let running = Running::start(project, &format!("--port 0 {options}"));
    wait_until(|| project.read("err").contains('\n'));
    let said = project.read("err");
    let port = said.strip_prefix(&format!("serving Modbus TCP on {address} port ")).expect(&said);
    (running, port.lines().next().and_then(|port| port.parse().ok()).expect(&said))
}

fn drive(project: &Project) {
    for starts in 1..=2 {
        let (running, port) = start(project, "--retain state", "127.0.0.1");
        let mbpoll = |arguments: &str| project.shell(&format!("mbpoll -0 -1 -o 10 -p {port} {arguments}"));
        let write =
            |table, place, value| mbpoll(&format!("-t {table} -r {place} 127.0.0.1 {value}")).succeeds();
        let reads = |table, place, value: u16| {
            let printed = mbpoll(&format!("-t {table} -r {place} 127.0.0.1")).succeeds();
            printed.lines().any(|line| line.split_whitespace().eq([format!("[{place}]:"), value.to_string()]))
        };
        let (coils, discrete_inputs, input_registers, holding_registers) = (0, 1, 3, 4);
        // Clients that stay silent or send rubbish harm no other.
        let idle: Vec<_> =
            (0..20).map(|_| TcpStream::connect(("127.0.0.1", port)).expect("it listens")).collect();
        let mut confused = TcpStream::connect(("127.0.0.1", port)).expect("it listens");
        confused.write_all(b"\0\x01\0\0\0\x02\x01\x63").expect("it is open");
        confused.read_exact(&mut [0; 9]).expect("it answers with an exception");

        write(holding_registers, 1, 90);
        assert!(reads(discrete_inputs, 0, 0));
        write(coils, 0, 1);
        wait_until(|| reads(discrete_inputs, 0, 1));
        assert!(
            reads(input_registers, 1, starts)
                && reads(holding_registers, 0, 1)
                && reads(holding_registers, 1, 90)
        );
        write(holding_registers, 1, 10);
        wait_until(|| reads(discrete_inputs, 0, 0));
        assert_mentions(&mbpoll("-t 3 -r 2 127.0.0.1").fails(1), "Illegal data address");
        drop(idle);
        assert_eq!(running.stop_with("TERM"), Some(0));
    }
}

#[test]
fn a_client_works_the_pump() {
    let project = build("", "");
    drive(&project);
    let (_running, port) = start(&project, "--listen=127.0.0.2", "127.0.0.2");
    let taken = project.shell(&format!("./program --listen 127.0.0.2 --port {port}"));
    assert_mentions(&taken.fails(1), "Address already in use");
    for wrong in ["--port 65536", "--port", "--listen="] {
        assert_mentions(&project.shell(&format!("./program {wrong}")).fails(2), "--listen needs an address");
    }
}

#[test]
fn a_client_works_the_pump_on_arm() {
    let make = format!("TARGET=armv7-unknown-linux-gnueabihf LDFLAGS='-L{ARM_LIBRARIES} -lmodbus'");
    drive(&build(&make, &format!("qemu-arm -L /usr/arm-linux-gnueabihf -E LD_LIBRARY_PATH={ARM_LIBRARIES}")));
}

#[test]
fn the_unit_is_valid_and_its_options_are_the_programs() {
    let project = build("", "");
    let unit = project.read("modbus/pump.service").replace("\\\n", "");
    project.write(
        "pump.service",
        unit.replace("/usr/local/bin/pump ", &format!("{} ", project.path("program").display())),
    );
    assert_eq!(project.shell("systemd-analyze verify ./pump.service 2>&1 | grep pump || :").succeeds(), "");
    let options =
        unit.lines().find_map(|line| line.strip_prefix("ExecStart=/usr/local/bin/pump")).expect("it starts");
    assert_mentions(
        &project.shell(&format!("./program {options} --port 0 --help")).succeeds(),
        "Usage: pump",
    );
}

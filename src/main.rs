// It replaces `malloc` too. Under `ulimit -v`, LLVM needs the address space that mimalloc reserves.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    ferrule::main()
}

/// With glibc's allocator, the gaps between cached sessions made every request slower.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    porch::main()
}

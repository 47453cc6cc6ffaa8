fn main() -> std::process::ExitCode {
    porch::main()
}

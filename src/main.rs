fn main() -> std::process::ExitCode {
    sideline::run()
}

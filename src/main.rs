fn main() -> std::process::ExitCode {
    phonc::run_command_line()
}

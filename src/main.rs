fn main() -> std::process::ExitCode {
    phonc::cli::run(std::env::args_os()).into()
}

//! The whole `plkit` command, with two more languages of COSE212. README.md is the guide.

mod lfae;
mod mfae;

fn main() -> std::process::ExitCode {
    let [mfae, lfae] = [mfae::registration(), lfae::registration()]
        .map(|language| language.with_course(plkit::Course::Cose212));
    let registry = plkit::Registry::builtin().with(mfae).with(lfae);
    plkit_cli::run("cose212", &registry)
}

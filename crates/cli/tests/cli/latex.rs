//! The LaTeX compiles, and fits its width.

use std::fs;
use std::process::Command;

use plkit::Registry;

use crate::support::{AWKWARD, SAMPLE, document, plkit};

/// Asserts that `latex` compiles with no warning and no overfull box, and gives its pages.
#[track_caller]
fn compile(latex: &str) -> usize {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("out.tex"), latex).unwrap();
    let mut pdflatex = Command::new("pdflatex");
    pdflatex.args(["-halt-on-error", "-interaction=nonstopmode", "out.tex"]).current_dir(&folder);
    let output = pdflatex.output().unwrap();
    let log = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success() && !log.contains("Warning") && !log.contains("Overfull"),
        "{log}"
    );
    let (_, pages) = log.split_once("Output written on out.pdf (").unwrap();
    pages.split(' ').next().unwrap().parse().unwrap()
}

/// A teacher's own A4 document, which has the usual macros for rules.
fn article(width: &str, body: &str) -> String {
    format!(
        "\\documentclass[a4paper,12pt]{{article}}\\usepackage{{amsmath,amssymb}}\n\
         \\newcommand\\infer[2]{{}}\\newcommand\\inferrule[2]{{}}\n\
         \\textwidth={width} \\textheight=247mm\n\\begin{{document}}\n{body}\\end{{document}}"
    )
}

fn fragment(command: &str, lang: &str, source: &str, flags: &[&str]) -> String {
    let ran = plkit(&[&[command, "--fragment", "--lang", lang, "-e", source], flags].concat());
    assert!(ran.out.contains("\\begin{") && !ran.out.contains("\\newcommand"), "{ran:?}");
    ran.out
}

#[test]
#[ignore = "needs pdflatex"]
fn questions_scopes_and_long_names_fit_their_width() {
    let name = "n".repeat(100);
    let shared = format!("({name} -> plus {name} {name}) (mult 2 3)");
    let bound = format!("val {name} = 1; (x => {name} + x)(2)");
    let mut body = fragment("trace", "lazyrec", &shared, &[]);
    body += &fragment("derive", "fvae", &bound, &["--hide", "1"]);
    body += &fragment("trace", "xfiber", &bound, &["--hide", "3", "--key", "only"]);
    body += &fragment("trace", "kfae", &bound, &["--hide", "3"]);
    for (lang, source) in
        [("fvae", &*bound), ("xfiber", AWKWARD), ("lazyrec", "r -> r x"), ("fvae", "1")]
    {
        body += &fragment("scope", lang, source, &[]);
    }
    compile(&article("160mm", &body));
}

#[test]
#[ignore = "needs pdflatex"]
fn a_slide_has_the_question_and_its_legend_on_one_page() {
    for (command, flags) in [
        ("derive", &[][..]),
        ("derive", &["--hide", "2", "--key", "only"]),
        ("trace", &["--show", "30"]),
    ] {
        let slide =
            plkit(&[&[command, "--slide", "--lang", "bfae", "-e", SAMPLE], flags].concat()).ok();
        // These are the sizes of a beamer frame.
        let document = format!(
            "\\documentclass{{article}}\\usepackage{{amsmath,amssymb,graphicx}}\n\
             \\textwidth=307pt \\textheight=260pt\n\\begin{{document}}\n{slide}\n\\end{{document}}"
        );
        assert_eq!(compile(&document), 1, "{command} {flags:?}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn fragments_of_generated_programs_fit_their_width() {
    for (seed, width, flags) in [(1, "160mm", &[][..]), (2, "150pt", &["--width", "150"])] {
        let mut body =
            fragment("derive", "bfae", SAMPLE, &[flags, &["--hide", "5"]].concat()).repeat(2);
        for language in plkit_cose212::registry().languages() {
            let lang = language.name();
            let has_tree = !matches!(lang, "xfiber" | "kfae" | "lazyrec");
            for (index, source) in language.generator().unwrap().programs(seed).take(24).enumerate()
            {
                // A program that has no type has no trace either.
                let is_typed = lang == "trfae";
                let command =
                    if is_typed || has_tree && index % 4 != 0 { "derive" } else { "trace" };
                let types: &[&str] = if is_typed { &["--types"] } else { &[] };
                body += &fragment(command, lang, &source, &[flags, types].concat());
            }
        }
        compile(&article(width, &body));
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn two_columns_fit_their_width_and_the_example_fits_one_slide() {
    let columns = |variants: &str, source: &str, flags: &[&str]| {
        plkit(
            &[&["compare", "--format", "latex", "--variants", variants, "-e", source], flags]
                .concat(),
        )
        .ok()
    };
    let scoping = "val n = 1; val f = x => x + n; val n = 100; f(0)";
    assert_eq!(compile(&columns("fvae,fvae:dynamic", scoping, &[])), 1);
    // The text of a beamer slide of 16:9 is 398 by 225 points under a title.
    let slide = columns("fvae,fvae:dynamic", scoping, &["--fragment", "--width", "398"]);
    let slide = article("398pt", &slide).replace("247mm", "225pt\\usepackage{color}");
    assert_eq!(compile(&slide), 1);

    let mut body = String::new();
    for (lang, variants) in [
        ("fvae", "fvae,lazyrec"),
        ("bfae", "bfae,bfae:dynamic"),
        ("fiber", "fiber:dynamic,xfiber"),
        ("xfiber", "xfiber,xfiber:dynamic"),
    ] {
        let generator = Registry::builtin().language(lang).unwrap().generator().unwrap();
        for source in generator.programs(1).take(24) {
            body += &columns(variants, &source, &["--fragment", "--lang", lang]);
        }
    }
    compile(&article("160mm", &body).replace("247mm", "247mm\\usepackage{color}"));
}

#[test]
#[ignore = "needs pdflatex"]
fn a_long_trace_breaks_across_pages() {
    let source = "def sum(n) = if (n == 0) 0 else n + sum(n - 1); sum(8)";
    assert!(compile(&article("160mm", &fragment("trace", "xfiber", source, &[]))) > 2);
}

#[test]
#[ignore = "needs pdflatex"]
fn the_latex_compiles_with_no_glyph_missing() {
    let fib = "def fib(n) = if (n <= 1) n else fib(n - 1) + fib(n - 2); fib(12)";
    let wide = format!("({}1)", "1234567890, ".repeat(400));
    for (command, lang, source) in [
        ("derive", "fiber", AWKWARD),
        ("derive", "fiber", fib),
        ("derive", "fiber", &wide),
        ("derive", "bfae:dynamic", "val b = Box(x => x); b.set(1); b.get(2)"),
        ("derive", "fvae", "(x => x(x))(x => x(x))"),
        ("trace", "bfae", "Box(1).set(2)"),
        ("trace", "xfiber", "try vcc k; (k(1 / 2 * throw 3), Nil) catch e => e"),
        ("trace", "xfiber", &wide),
        ("trace", "lazyrec:force", "{ones = {val = 1, nxt = ones}} ones"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let latex = document(folder.path(), command, "latex", lang, source);
        assert!(latex.matches("\\usepackage").count() == 1 && latex.contains("{amsmath,amssymb}"));
        assert!(!latex.contains("diamond"), "{source} has a symbol without a command");
        compile(&latex);
    }
}

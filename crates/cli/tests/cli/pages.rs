//! The LaTeX compiles, and the pages work in a browser.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::plkit;

const AWKWARD: &str = "// 100% 한😀 </script><img src=x onerror=\"document.title='hit'\"> \\end{document}\n\
                       val a_b = { 7 % 4 };\nif (a_b < 2 && true) a_b else (x => x)(a_b)";

fn document(folder: &Path, command: &str, format: &str, lang: &str, source: &str) -> String {
    let path = folder.join("a_b %&<b>#$^~.program");
    fs::write(&path, source).unwrap();
    plkit(&[command, "--format", format, "--lang", lang, path.to_str().unwrap()]).out
}

/// What `script`, run at the end of the page, passes to `report`.
fn in_browser(command: &str, lang: &str, script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let page = document(folder.path(), command, "html", lang, AWKWARD);
    let prelude = "const $ = (it) => document.querySelector(it);
        const report = (...all) => { document.body.textContent = `<<${all.join('|')}>>`; };";
    let path = folder.path().join("page.html");
    fs::write(
        &path,
        page.replace("</body>", &format!("<script>{{ {prelude}{script} }}</script></body>")),
    )
    .unwrap();

    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    chromium.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--window-size=4000,1000",
    ]);
    // Chromium refuses to run as root with its sandbox on.
    if Command::new("id").arg("-u").output().unwrap().stdout == b"0\n" {
        chromium.arg("--no-sandbox");
    }
    chromium.arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    let dom =
        String::from_utf8(chromium.arg("--dump-dom").arg(path).output().unwrap().stdout).unwrap();
    let report = dom.split_once("<body>&lt;&lt;").and_then(|(_, rest)| rest.split_once("&gt;&gt;"));
    report.unwrap_or_else(|| panic!("the script did not finish: {dom}")).0.into()
}

#[test]
fn a_page_keeps_the_users_text_as_text_and_loads_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for command in ["derive", "trace"] {
        let page = document(folder.path(), command, "html", "fiber", AWKWARD);
        assert_eq!(page.matches("</script>").count(), 1);
        assert!(
            ["<img", "<b>", "<link", "http:", "https:", "url("].iter().all(|it| !page.contains(it))
        );
    }
}

#[test]
#[ignore = "needs chromium"]
fn the_derivation_page_folds_and_highlights() {
    let script = "
        const [root, premise] = [$('#tree > .node > .judgment'), $('#tree > .node > .premises > .node > .judgment')];
        const seen = [premise.checkVisibility(), premise.offsetTop < root.offsetTop];
        premise.dispatchEvent(new MouseEvent('mouseover'));
        seen.push($('mark').textContent);
        root.click();
        seen.push(premise.checkVisibility());
        root.click();
        report(...seen, premise.checkVisibility(), document.images.length);";
    assert_eq!(in_browser("derive", "fiber", script), "true|true|7 % 4|false|true|0");
}

#[test]
#[ignore = "needs chromium"]
fn the_trace_page_steps_by_buttons_and_keys() {
    let script = "
        const press = (key) => document.dispatchEvent(new KeyboardEvent('keydown', { key }));
        const moves = [() => $('#next').click(), () => press('ArrowRight'), () => press('ArrowRight'), () => $('#back').click()];
        const marks = moves.map((move) => (move(), $('mark').textContent));
        press('End');
        report(...marks, $('.current code').textContent);";
    assert_eq!(in_browser("trace", "xfiber", script), "7 % 4|7|4|7|□ || 3 :: ■");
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
        assert!(!latex.contains("{?}"), "{source} has a symbol without a command");
        fs::write(folder.path().join("out.tex"), latex).unwrap();
        let mut pdflatex = Command::new("pdflatex");
        let output = pdflatex
            .args(["-halt-on-error", "-interaction=nonstopmode", "out.tex"])
            .current_dir(&folder)
            .output()
            .unwrap();
        let log = String::from_utf8_lossy(&output.stdout);
        assert!(
            output.status.success()
                && !log.contains("Warning")
                && folder.path().join("out.pdf").exists(),
            "{log}"
        );
    }
}

//! The pages work in a browser.

use std::fs;
use std::process::Command;

use crate::support::{AWKWARD, SAMPLE, document, plkit};

/// What `script`, run at the end of the page, passes to `report`.
fn in_browser(command: &str, lang: &str, source: &str, script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let page = document(folder.path(), command, "html", lang, source);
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
            ["<img", "<b>", "<link", "http:", "https:", "url("]
                .iter()
                .all(|markup| !page.contains(markup))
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
    assert_eq!(in_browser("derive", "fiber", AWKWARD, script), "true|true|7 % 4|false|true|0");
}

#[test]
#[ignore = "needs chromium"]
fn the_trace_page_steps_by_buttons_and_keys() {
    let script = "
        const press = (key) => document.dispatchEvent(new KeyboardEvent('keydown', { key }));
        const moves = [() => $('#next').click(), () => press('ArrowRight'), () => press('ArrowRight'), () => $('#back').click()];
        const marks = moves.map((move) => (move(), $('mark').textContent));
        press('End');
        report(...marks, $('li.current code').textContent);";
    assert_eq!(in_browser("trace", "xfiber", AWKWARD, script), "7 % 4|7|4|7|□ || 3 :: ■");
}

#[test]
#[ignore = "needs chromium"]
fn a_page_fits_a_laptop_and_a_phone_in_legible_type() {
    let script = "
        const fits = (width) => {
            const frame = document.body.appendChild(Object.assign(document.createElement('iframe'), { width }));
            const page = frame.contentDocument;
            page.write('<!DOCTYPE html>' + $('style').outerHTML + ($('#tree') ?? $('#states')).outerHTML);
            const boxes = [...page.querySelectorAll('.judgment, code')].map((it) => it.getBoundingClientRect());
            return boxes.length > 9 && boxes.every((it) => it.left >= 0 && it.right <= width && it.height >= 16);
        };
        report(fits(1280), fits(390));";
    for command in ["derive", "trace"] {
        assert_eq!(in_browser(command, "bfae", SAMPLE, script), "true|true", "{command}");
    }
}

#[test]
fn every_ink_is_readable_on_every_ground() {
    let page = plkit(&["trace", "--format", "html", "--lang", "fvae", "-e", "1"]).ok();
    // The relative luminance of WCAG, in light and in dark.
    let luminances = |name: &str| {
        let (_, colours) = page.split_once(&format!("--{name}: light-dark(#")).unwrap();
        [0, 9].map(|start| {
            let channel = |(at, weight): (usize, f64)| {
                let value = u8::from_str_radix(&colours[start + at..][..2], 16).unwrap();
                weight * ((f64::from(value) / 255.0 + 0.055) / 1.055).powf(2.4)
            };
            [(0, 0.2126), (2, 0.7152), (4, 0.0722)].map(channel).iter().sum::<f64>() + 0.05
        })
    };
    for ink in ["ink", "faint", "accent", "error"] {
        for ground in ["paper", "panel", "mark"] {
            for (one, other) in luminances(ink).into_iter().zip(luminances(ground)) {
                assert!(one.max(other) / one.min(other) >= 4.5, "{ink} on {ground}");
            }
        }
    }
}

#[test]
fn the_stepper_draws_an_arrow_from_each_alias_and_marks_the_write() {
    let source = "val a = Box(1); val b = a; b.set(2)";
    let page = plkit(&["trace", "--format", "html", "--lang", "bfae", "-e", source]).ok();
    let mut pictures = page.split("<figure").skip(1);
    let written = pictures.find(|picture| picture.contains(">2</text>")).unwrap();
    let arrows = written.split("class=\"arrow\" d=\"").skip(1);
    let heads = Vec::from_iter(arrows.map(|arrow| arrow.split(['L', 'l']).nth(1).unwrap()));
    assert!(heads.len() == 2 && heads[0] == heads[1], "{written}");
    assert_eq!(written.matches("class=\"changed\"").count(), 1);
}

#[test]
fn the_stepper_shows_a_shared_argument_as_far_as_it_is_computed() {
    let source = "(x -> plus x x) (plus 1 (mult 2 3))";
    let page = plkit(&["trace", "--format", "html", "--lang", "lazyrec", "-e", source]).ok();
    let pictures = Vec::from_iter(page.split("<figure").skip(1));
    assert!(pictures[1].contains(">plus 1 (mult 2 3)</text>"));
    assert!(pictures[2].contains(">plus 1 6</text>") && pictures[2].contains("changed"));
}

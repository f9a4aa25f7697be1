//! Text as people save it.

use plkit::syntax::ReadError;
use plkit::{Source, Span};

use crate::support::run;

const PROGRAM: &str = "// 한글, café\nval total = 12;\n\ttotal * 3 // the end";

const LINE_ENDS: [&str; 8] =
    ["\n", "\r\n", "\r", "\u{b}", "\u{c}", "\u{85}", "\u{2028}", "\u{2029}"];

fn value(bytes: &[u8]) -> String {
    run("fvae", Source::decode("test", bytes).unwrap().text()).unwrap()
}

#[test]
fn every_unicode_encoding_reads_alike_with_or_without_a_mark() {
    for text in [PROGRAM.to_owned(), format!("\u{feff}{PROGRAM}")] {
        let encodings: [Vec<u8>; 5] = [
            text.bytes().collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
        ];
        for bytes in encodings {
            assert_eq!(Source::decode("test", &bytes).unwrap().text(), PROGRAM);
        }
    }
    assert_eq!(value(b"\xFF\xFE7\0"), "7");
    // Each of these is also a sequence of rare characters in UTF-32.
    for short in ["1\n", "\n1", "1\t", "1\n+\n0\n", "\u{feff}\n1\n"] {
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(value(&Vec::from_iter(short.encode_utf16().flat_map(unit))), "1");
        }
    }
    let mostly_comment = format!("//{}\n7", "한".repeat(50));
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(value(&Vec::from_iter(mostly_comment.encode_utf16().flat_map(unit))), "7");
    }
}

#[test]
fn legacy_code_pages_read_alike() {
    let korean = Source::decode("test", b"// \xC7\xD1\xB1\xDB\n1").unwrap();
    assert_eq!(korean.text(), "// 한글\n1");
    assert_eq!(Source::decode("test", b"// gr\xF6\xDFe").unwrap().text(), "// größe");
    assert_eq!(value(b"// caf\xE9\n1\xA0+\xA02"), "3");
    assert_eq!(value(b"// \x8C\x63\x85\r\n4\x1A"), "4");
}

#[test]
fn a_short_comment_tells_korean_from_western_text() {
    let korean = "한글|똠|똠방각하|똠 테스트|함수를 똠 호출한다|과제 1: 똠양꿍|햏|아햏햏|뷁|쀍 오류|\
        합|값|재귀 함수|漢字 변환|x는 변수|ㅋㅋㅋ|이름: 홍길동|펲시콜라|커피숖|→ 결과";
    let western = "größe|café|Übung|für später|ÄÖÜ|Größe ändern|naïve|año|“quoted”|it’s|\
        x – y|été à Noël|ÜBUNG GRÖßE|© 2024|1 × 2|Maß|äußere Variable|Œuvre|é|ação";
    for (encoding, comments) in
        [(encoding_rs::EUC_KR, korean), (encoding_rs::WINDOWS_1252, western)]
    {
        for comment in comments.split('|') {
            let text = format!("// {comment}\nval x = 1; x\n");
            let (bytes, ..) = encoding.encode(&text);
            assert_eq!(Source::decode("test", &bytes).unwrap().text(), text);
        }
    }
    // A no-break space and a letter are also a rare syllable.
    assert_eq!(value(b"val x = 1; 2 +\xA0x"), "3");
}

#[test]
fn line_ends_and_invisible_characters_change_nothing() {
    for source in [
        PROGRAM.replace('\n', "\r\n"),
        PROGRAM.replace('\n', "\r"),
        PROGRAM.replace(' ', "\u{a0}"),
        PROGRAM.chars().flat_map(|c| [c, '\u{200b}']).collect(),
        format!("\u{feff}{PROGRAM}"),
    ] {
        assert_eq!(run("fvae", &source).unwrap(), "36");
    }
}

#[test]
fn any_line_break_ends_a_comment_and_a_line_of_a_report() {
    for line_end in LINE_ENDS {
        assert_eq!(run("fvae", &format!("1 + // one{line_end} 2 +\n3")).unwrap(), "6");
        let source = format!("// one{line_end}missing{line_end}+ 3");
        let report = run("fvae", &source).unwrap_err().render("test", &source);
        assert!(report.contains(" 2 │ missing\n"), "{report}");
    }
}

#[test]
fn positions_count_characters_with_every_line_end() {
    for line_end in LINE_ENDS {
        let source = ["\u{feff}// 한글", "", "1\u{3000}+\u{200b}\tmissing"].join(line_end);
        let span = run("fiber", &source).unwrap_err().span();
        assert_eq!(&source[span.start..span.end], "missing");
        assert_eq!(span.position(&source).to_string(), "3:6");
    }
    assert_eq!(Span::new(3, 4).position("\u{feff}x").to_string(), "1:1");
}

#[test]
fn a_report_survives_being_rendered_against_the_wrong_text() {
    let error = run("fiber", "1 + 2 + missing").unwrap_err();
    for text in ["", "한글 한글 한글", "\n"] {
        assert!(error.render("other", text).starts_with("error: free identifier"));
    }
}

#[test]
fn bytes_that_are_no_text_are_called_binary() {
    let noise: Vec<u8> = (0..4096_u32).map(|n| (n * 167 % 255 + 1) as u8).collect();
    let executable = [&b"\x7FELF\x02\x01\x01"[..], &[0; 57]].concat();
    for bytes in [&b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR"[..], &executable, &[0; 64], &noise] {
        assert!(matches!(Source::decode("test", bytes), Err(ReadError::Binary(_))));
    }
}

//! Derivations and traces as LaTeX that needs only amsmath and amssymb, and defines nothing. Two runs in
//! two columns also need color.

mod columns;
mod math;
mod scopes;
mod slide;

use plkit_diagnostics::printable;

use self::math::{CHARACTER, LONGEST_STEM, Math};
use self::slide::Block;
use crate::derivation::{Answer, Step};
use crate::layout::{Entry, Layout, Legend, Widths};
use crate::line::{Line, Token};
use crate::record::CYCLE_MARK;
use crate::split::{Premise, Ruler, Tree};
use crate::{Derivation, Key, Record, Trace};

const POINTS_PER_MILLIMETRE: f64 = 72.27 / 25.4;
const MARGIN: f64 = 25.0 * POINTS_PER_MILLIMETRE;
/// The widths of `\quad` and of `\to` after it, and of the mark of a cycle.
const QUAD: f64 = 10.0;
const ARROW: f64 = 20.0;
const MARK: f64 = 24.0;
/// The width of the number of an answer.
const NUMBER: f64 = 30.0;
/// The rows of premises of one rule that are shown. Only names can be more.
const MOST_ROWS: usize = 20;
/// The rows of one display, all of which TeX holds in its memory.
const DISPLAY_ROWS: usize = 300;

/// How to set a derivation or a trace. By default it is a whole document for A4 paper with margins of
/// 25 mm.
///
/// ```
/// use plkit_explain::{Derivation, Latex, Options};
/// use plkit_syntax::Source;
///
/// let fvae = plkit_semantics::Variant::new(plkit_fvae::Fvae::new());
/// let derivation = Derivation::new(&fvae, &Source::new("sum", "1 + 2"), &Options::default())?;
/// let fragment = Latex::default().as_fragment().with_width(300.0).derivation(&derivation);
/// assert!(fragment.contains(r"\vdash") && !fragment.contains(r"\documentclass"));
/// # Ok::<(), plkit_explain::DeriveError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Latex {
    width: f64,
    is_fragment: bool,
    is_for_slide: bool,
}

impl Latex {
    /// The least and the greatest width.
    pub const WIDTHS: std::ops::RangeInclusive<f64> = 150.0..=5_000.0;

    /// Fits it into so many points, or the nearest of [`WIDTHS`](Self::WIDTHS).
    pub fn with_width(self, points: f64) -> Self {
        Self { width: points.max(*Self::WIDTHS.start()).min(*Self::WIDTHS.end()), ..self }
    }

    /// Leaves out the preamble, so that it can be pasted into a document any number of times.
    pub fn as_fragment(self) -> Self {
        Self { is_fragment: true, ..self }
    }

    /// Fits the question on one slide, together with its legend: it is scaled down as far as that takes.
    /// The result is a fragment that needs graphicx too, which beamer loads.
    pub fn for_slide(self) -> Self {
        Self { is_fragment: true, is_for_slide: true, ..self }
    }

    /// A proof tree. What does not fit gets a name, and is set on its own.
    pub fn derivation(self, derivation: &Derivation) -> String {
        self.exercise(&derivation.record, derivation.key, &|latex| {
            let sheet = derivation.lay_out(latex.widths());
            let mut last_part = 0;
            let mut question = latex.trees(&sheet.root, "", &mut last_part);
            question.add(latex.footer(&derivation.record, &sheet.legend, "judgments"));
            let key = latex.answers(&sheet.answers, &sheet.answer_legend, &mut last_part);
            [question, key]
        })
    }

    /// One state on each line. Pages may break between any two.
    pub fn trace(self, trace: &Trace) -> String {
        self.exercise(&trace.record, trace.key, &|latex| {
            let mut layout = Layout::new(&trace.record, latex.widths().for_trace(trace));
            let mut question = Block::of_rows(latex.states(trace, &trace.lines(&mut layout)));
            question.add(latex.footer(&trace.record, &layout.take_legend(), "states"));
            let answers =
                Vec::from_iter(trace.answer_lines(&mut layout).into_iter().map(Answer::Part));
            [question, latex.answers(&answers, &layout.take_legend(), &mut 0)]
        })
    }

    /// The question and the answers that `set` gives, as far as `key` asks for them.
    fn exercise(self, record: &Record, key: Key, set: &dyn Fn(Self) -> [Block; 2]) -> String {
        let [question, answers] = if self.is_for_slide {
            // Each has a slide of its own, and so a width of its own.
            [0, 1].map(|index| slide::fitted(self, &|latex| set(latex)[index].clone()))
        } else {
            set(self).map(|block| block.code)
        };
        let mut blocks = Vec::new();
        if key != Key::Only {
            blocks.push(question);
        }
        if key != Key::Omit && !answers.is_empty() {
            let page_break = if key == Key::After { "\\clearpage" } else { "" };
            blocks.push(format!(
                "% The answer key\n{page_break}\\noindent\\textbf{{Answer key}}\n{answers}{page_break}\n"
            ));
        }
        let title = format!("{} under {}", record.source.name(), record.variant);
        let packages =
            ["amsmath", "amssymb"].into_iter().chain(self.is_for_slide.then_some("graphicx"));
        self.document_with(&title, &Vec::from_iter(packages), &blocks)
    }

    /// The tree of `root` after its `head`, and the parts that do not fit into it. Their numbers follow
    /// `last_part`.
    fn trees(self, root: &Step, head: &str, last_part: &mut usize) -> Block {
        let line = |line: &Line| Math::of(line).width;
        let rule = |name: &str| rule_name(name).width + 2.0;
        let width = self.room() - if head.is_empty() { 0.0 } else { NUMBER };
        let ruler = Ruler { width, gap: QUAD + 2.0, part: 26.0, line: &line, rule: &rule };
        let mut block = Block::default();
        for (index, part) in ruler.split(root, *last_part).iter().enumerate() {
            let mut name = head.to_owned();
            if index > 0 {
                *last_part += 1;
                name = format!("{}\\colon\n", part_name(*last_part));
            }
            let code = format!("\\begin{{center}}\n${name}{}$\n\\end{{center}}\n", tree(part));
            block.add(Block { code, rows: part.height + 1 });
        }
        block
    }

    /// The numbered `answers`, and the `legend` of the names that only they have.
    fn answers(self, answers: &[Answer], legend: &Legend, last_part: &mut usize) -> Block {
        let mut block = Block::default();
        let mut rows = Vec::new();
        for (number, answer) in (1..).zip(answers) {
            let head = format!("({number})\\quad");
            match answer {
                Answer::Part(line) => rows.extend(self.rows(&head, NUMBER, line)),
                Answer::Subtree(root) => block.add(self.trees(root, &head, last_part)),
            }
        }
        block.add(Block::of_rows(display_rows(1, &rows) + &self.legend(legend)));
        block
    }

    /// The displays with the `lines` of the states of `trace`.
    fn states(self, trace: &Trace, lines: &[Line]) -> String {
        let marks = if trace.record.cycle.is_some() { MARK } else { 0.0 };
        let room = self.room() - ARROW - marks;
        let widest = |widths: &mut dyn Iterator<Item = f64>| widths.fold(0.0, f64::max);
        let values = widest(
            &mut lines.iter().flat_map(Line::stacks).map(|[_, right]| Math::of(&right).width),
        );
        let values = values.min(0.35 * room);
        let rules = widest(&mut trace.states.iter().map(|state| rule_name(state.rule).width));

        let mut rows = Vec::new();
        for (index, (state, line)) in trace.states.iter().zip(lines).enumerate() {
            let mut own = if let Some([tasks, rest]) = line.stacks() {
                let codes =
                    |line, width| Math::wrapped(line, width).into_iter().map(|row| row.code);
                let mut tasks = Vec::from_iter(codes(&tasks, room - values - 11.0));
                let mut rest = codes(&rest, values);
                let middle = format!(
                    "& {} & \\parallel {}",
                    tasks.pop().unwrap_or_default(),
                    rest.next().unwrap_or_default()
                );
                let before = tasks.into_iter().map(|cell| format!("& {cell} &"));
                Vec::from_iter(before.chain([middle]).chain(rest.map(|cell| format!("&& {cell}"))))
            } else {
                let indent = (3.0 * state.indent() as f64).min(room / 4.0).floor();
                let wrapped =
                    Math::wrapped(line, room - rules - QUAD - indent).into_iter().enumerate();
                let space =
                    if indent > 0.0 { format!("\\hspace{{{indent:.0}pt}}") } else { String::new() };
                let row = |(at, math): (usize, Math)| {
                    let rule = if at == 0 { rule_name(state.rule).code } else { String::new() };
                    format!("{rule}\\quad && {space}{}", math.code)
                };
                wrapped.map(row).collect()
            };
            if trace.record.is_in_cycle(state.place) {
                own.last_mut()
                    .into_iter()
                    .for_each(|last| *last += &format!("\\quad {}", cycle_mark()));
            }
            let lead = |at| if at == 0 && trace.has_arrow(index) { "{\\to}\\quad " } else { "" };
            rows.extend(own.iter().enumerate().map(|(at, row)| format!("{}& {row}", lead(at))));
        }
        display_rows(2, &rows)
    }

    /// What there is to fill, with a little to spare.
    fn room(self) -> f64 {
        self.width - 2.0
    }

    fn widths(self) -> Widths {
        Widths::of_line((self.width / CHARACTER) as usize)
    }

    /// The rows of a display in which `line` stands after a `head` of this `width`.
    fn rows(self, head: &str, width: f64, line: &Line) -> Vec<String> {
        let rows = Math::wrapped(line, self.room() - width).into_iter().enumerate();
        rows.map(|(at, math)| format!("{} & {}", if at == 0 { head } else { "" }, math.code))
            .collect()
    }

    /// The legend and the remarks.
    fn footer(self, record: &Record, legend: &Legend, items: &str) -> Block {
        let remarks = record.remarks(items, legend.undefined);
        Block::of_rows(self.legend(legend) + &self.paragraphs(&remarks))
    }

    /// The legend, with short entries side by side.
    fn legend(self, legend: &Legend) -> String {
        if legend.entries.is_empty() {
            return String::new();
        }
        // A long name has no column of its own, and is broken like the rest of its entry.
        let (unaligned, aligned): (Vec<_>, Vec<_>) =
            legend.entries.iter().partition(|entry| entry.name.stem.len() > LONGEST_STEM);
        let name_of = |entry: &Entry| Line(vec![Token::Name(entry.name.clone())]);
        let names = Vec::from_iter(aligned.iter().map(|entry| Math::of(&name_of(entry))));
        let head = names.iter().map(|name| name.width + 14.0).fold(0.0, f64::max);
        let entries = aligned.iter().zip(names);
        let entries = entries.map(|(entry, name)| (format!("{} = {{}}", name.code), &entry.line));
        let (short, long): (Vec<_>, _) = entries
            .partition(|(_, line)| 2.0 * (head + Math::of(line).width + QUAD) <= self.room());

        let cell = |(name, line): &(String, &Line)| format!("{name} & {}", Math::of(line).code);
        let row = |pair: &[_]| Vec::from_iter(pair.iter().map(cell)).join(" &\\qquad ");
        let mut code = String::from("\\noindent where\n");
        code += &display_rows(2, &Vec::from_iter(short.chunks(2).map(row)));
        code += &display_rows(
            1,
            &Vec::from_iter(long.iter().flat_map(|(name, line)| self.rows(name, head, line))),
        );
        let equations = unaligned.iter().map(|entry| name_of(entry).joined(" = ", &entry.line));
        let rows = Vec::from_iter(equations.flat_map(|line| self.rows("", 0.0, &line)));
        code + &display_rows(1, &rows)
    }

    fn paragraphs(self, remarks: &[String]) -> String {
        let paragraph = |remark: &String| {
            format!("\\par{{\\raggedright\\noindent {}\\par}}\n", self.prose(remark))
        };
        remarks.iter().map(paragraph).collect()
    }

    /// Words in the font of the text, and anything else in that of programs.
    fn prose(self, text: &str) -> String {
        let word = |word: &str| {
            if word.len() < 20
                && word.chars().all(|character| {
                    character.is_ascii_alphanumeric() || ".,:;".contains(character)
                })
            {
                return word.to_owned();
            }
            let pieces = Math::wrapped(&Line::of(word.replace('`', "")), self.room());
            Vec::from_iter(pieces.iter().map(|piece| format!("${}$", piece.code))).join(" ")
        };
        Vec::from_iter(text.split_whitespace().map(word)).join(" ")
    }

    fn document_with(self, title: &str, packages: &[&str], blocks: &[String]) -> String {
        let title = printable(title);
        // The widths hold for this size, whatever the document's is.
        let group = |block: &String| {
            format!(
                "\\par\\begingroup\\fontsize{{10}}{{12}}\\selectfont\\allowdisplaybreaks\n{block}\\par\\endgroup\n"
            )
        };
        let body = Vec::from_iter(blocks.iter().map(group)).join("\n");
        if self.is_fragment {
            return format!("% {title}. It needs {}.\n{}", packages.join(" and "), body.trim_end());
        }
        let packages = packages.join(",");
        let width = self.width;
        let paper = self.width + 2.0 * MARGIN;
        format!(
            "% {title}\n\\documentclass[a4paper]{{article}}\n\\usepackage{{{packages}}}\n\
             \\paperwidth={paper:.2}pt \\textwidth={width:.2}pt \\textheight=247mm\n\
             \\oddsidemargin=-0.4mm \\topmargin=-0.4mm \\headheight=0pt \\headsep=0pt\n\
             \\ifdefined\\pdfpagewidth \\pdfpagewidth=\\paperwidth \\pdfpageheight=\\paperheight \\fi\n\
             \\pagestyle{{empty}}\n\\begin{{document}}\n{body}\\end{{document}}"
        )
    }
}

impl Default for Latex {
    fn default() -> Self {
        let width = 210.0 * POINTS_PER_MILLIMETRE - 2.0 * MARGIN;
        Self { width, is_fragment: false, is_for_slide: false }
    }
}

impl Derivation {
    /// A whole LaTeX document, as the default [`Latex`] sets it.
    pub fn to_latex(&self) -> String {
        Latex::default().derivation(self)
    }
}

impl Trace {
    /// A whole LaTeX document, as the default [`Latex`] sets it.
    pub fn to_latex(&self) -> String {
        Latex::default().trace(self)
    }
}

fn tree(Tree { step, rows, room, .. }: &Tree) -> String {
    let block = |line: &Line| match &Math::wrapped(line, *room)[..] {
        [only] => (only.code.clone(), 1),
        rows => (
            array('l', &Vec::from_iter(rows.iter().map(|row| row.code.as_str())).join(" \\\\\n")),
            rows.len(),
        ),
    };
    if step.judgment.hidden.is_some() {
        return block(&step.line()).0;
    }
    let premise = |premise: &Premise| match premise {
        Premise::Tree(inner) => tree(inner),
        Premise::Part(_, number) => part_name(*number),
        Premise::Condition(line) => block(line).0,
        Premise::LeftOut(words) => block(&Line::of(words)).0,
        Premise::Failure(words) => format!("\\boxed{{\\textbf{{\\footnotesize {words}}}}}"),
    };
    let row = |row: &Vec<Premise>| Vec::from_iter(row.iter().map(premise)).join("\n\\quad ");
    let mut above = Vec::from_iter(rows.iter().take(MOST_ROWS).map(row));
    if rows.len() > MOST_ROWS {
        above.push("\\vdots".into());
    }
    let above =
        if above.is_empty() { String::new() } else { above.join(" \\\\[5pt]\n") + " \\\\[1pt]\n" };
    let (conclusion, lines) = block(&step.line());
    let mark = if step.is_in_cycle { format!("\\;{}", cycle_mark()) } else { String::new() };
    format!(
        "\\raisebox{{{}pt}}{{${}$}}\\,{}{mark}",
        12 * lines - 3,
        rule_name(step.judgment.rule).code,
        array('c', &format!("\n{above}\\hline \\rule{{0pt}}{{10pt}}{conclusion}\n")),
    )
}

fn array(alignment: char, rows: &str) -> String {
    format!("\\begin{{array}}[b]{{@{{}}{alignment}@{{}}}}{rows}\\end{{array}}")
}

/// `rows` in displays of so many pairs of columns.
fn display_rows(pairs: usize, rows: &[String]) -> String {
    let display = |rows: &[String]| {
        format!("\\begin{{alignat*}}{{{pairs}}}\n{}\n\\end{{alignat*}}\n", rows.join(" \\\\\n"))
    };
    rows.chunks(DISPLAY_ROWS).map(display).collect()
}

fn rule_name(name: &str) -> Math {
    if name.chars().all(|character| character.is_ascii_alphanumeric()) {
        let width = name
            .chars()
            .map(|character| if character.is_ascii_uppercase() { 8.0 } else { 5.2 })
            .sum();
        Math { code: format!("\\text{{\\scriptsize\\scshape {name}}}"), width }
    } else {
        Math::of(&Line::of(name))
    }
}

fn part_name(number: usize) -> String {
    format!("\\mathcal{{D}}_{{{number}}}")
}

fn cycle_mark() -> String {
    Math::of(&Line::of(CYCLE_MARK)).code
}

//! Derivations and traces as LaTeX documents that need only amsmath and amssymb.
//!
//! Each page is cropped to its content, so that it can go on a slide as it is.

mod math;

use plkit_diagnostics::printable;

use self::math::{Block, escape};
use crate::{Derivation, Judgment, Record, Trace};

const PREAMBLE: &str = include_str!("latex/preamble.tex");
/// A tree that would be wider or taller than this, in characters and lines, is set in parts.
const TREE_WIDTH: usize = 160;
const TREE_HEIGHT: usize = 12;
const PAGE_HEIGHT: usize = 60;

impl Derivation {
    /// A whole LaTeX document. Parts of a large tree get names, and are set on their own.
    pub fn to_latex(&self) -> String {
        let mut parts = Vec::new();
        let whole = tree(&self.root, &mut parts);
        let define = |(index, part): (usize, Block)| Block {
            code: format!("{} = {}", part_name(index).code, part.code),
            ..part
        };
        let trees = [whole].into_iter().chain(parts.into_iter().enumerate().map(define));
        let rows = trees.map(|tree| Block { code: format!("& {} \\\\[2.5ex]", tree.code), ..tree });
        document(&self.record, "judgments", rows.collect())
    }
}

impl Trace {
    /// A whole LaTeX document, with one state on each line.
    pub fn to_latex(&self) -> String {
        let row = |state: &crate::State| {
            let (rule, text) = (Block::of(state.rule).code, Block::of(&state.indented()));
            Block { code: format!("\\text{{\\scriptsize ${rule}$}} & {} \\\\", text.code), ..text }
        };
        let mut rows = Vec::from_iter(self.states.iter().map(row));
        rows.last_mut().into_iter().for_each(|last| last.code += "[2ex]");
        document(&self.record, "states", rows)
    }
}

/// The proof tree of `judgment`. What does not fit goes to `parts`.
fn tree(judgment: &Judgment, parts: &mut Vec<Block>) -> Block {
    const GAP: usize = 4;
    let mut premises = Vec::from_iter(judgment.premises.iter().map(|premise| tree(premise, parts)));
    premises.extend(judgment.ellipsis().map(|more| Block::of(&more)));
    premises.extend(judgment.error.iter().map(|error| Block::boxed(error.kind().name())));
    let width = |row: &[Block]| row.iter().map(|premise| premise.width + GAP).sum::<usize>();
    loop {
        let too_wide = width(&premises) > TREE_WIDTH;
        let must_go = |it: &&mut Block| it.height >= TREE_HEIGHT || too_wide && it.height > 2;
        let Some(largest) = premises.iter_mut().filter(must_go).max_by_key(|it| it.width) else {
            break;
        };
        parts.push(std::mem::replace(largest, part_name(parts.len())));
    }

    // Premises that are still too wide together, such as a long tuple's, stand in several rows.
    let mut rows = vec![Vec::new()];
    for premise in premises {
        match rows.last_mut() {
            Some(row) if row.is_empty() || width(row) + premise.width <= TREE_WIDTH => {
                row.push(premise)
            }
            _ => rows.push(vec![premise]),
        }
    }
    let conclusion = Block::of(&judgment.text());
    let code =
        |row: &Vec<Block>| Vec::from_iter(row.iter().map(|it| it.code.as_str())).join("\n\\quad ");
    let height = |row: &Vec<Block>| row.iter().map(|premise| premise.height).max().unwrap_or(1);
    Block {
        code: format!(
            "\\infer{{{}}}{{{}}}\n{{{}}}",
            escape(judgment.rule),
            Vec::from_iter(rows.iter().map(code)).join(" \\\\\n"),
            conclusion.code,
        ),
        width: rows.iter().map(|row| width(row)).fold(conclusion.width, usize::max)
            + judgment.rule.len(),
        height: rows.iter().map(height).sum::<usize>() + conclusion.height,
    }
}

fn part_name(index: usize) -> Block {
    Block { code: format!("\\mathcal{{D}}_{{{}}}", index + 1), width: 3, height: 1 }
}

fn document(record: &Record, items: &str, mut rows: Vec<Block>) -> String {
    let legend = record.legend.iter().map(|(name, definition)| format!("{name} = {definition}"));
    for text in legend.chain(record.remarks(items)) {
        let line = Block::of(&text);
        rows.push(Block { code: format!("& {} \\\\", line.code), ..line });
    }
    let title = printable(&format!("{} under {}", record.source.name(), record.variant));
    let mut document = format!("% {title}\n{PREAMBLE}\\begin{{document}}\n\\page{{\n");
    let mut height = 0;
    for row in rows {
        if height > 0 && height + row.height > PAGE_HEIGHT {
            document += "}\n\\page{\n";
            height = 0;
        }
        height += row.height;
        document += &(row.code + "\n");
    }
    document + "}\n\\end{document}"
}

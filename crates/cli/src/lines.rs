//! Standard input as lines, each available as soon as it has come.

use std::io::{self, BufRead, Read};
use std::vec;

use plkit::syntax::ReadError;
use plkit::{Limits, Source};

use crate::output::Result;

const NAME: &str = "<stdin>";

pub(crate) struct Lines {
    limits: Limits,
    is_first: bool,
    ready: vec::IntoIter<String>,
}

impl Lines {
    pub(crate) fn new(limits: &Limits) -> Self {
        Self { limits: limits.clone(), is_first: true, ready: Vec::new().into_iter() }
    }

    /// Reads up to the next line feed. A line is kept only as far as it takes to see it is too long.
    fn read(&mut self) -> Result<Option<Source>> {
        let mut input = io::stdin().lock();
        let mut bytes = Vec::new();
        let longest = (self.limits.source as u64).saturating_add(1);
        if input.by_ref().take(longest).read_until(b'\n', &mut bytes)? == 0 {
            return Ok(None);
        }
        // In UTF-16 that byte is only half a character. Such input is a file, so it can be read whole.
        let is_marked = bytes.starts_with(b"\xFF\xFE") || bytes.starts_with(b"\xFE\xFF");
        let zeros = bytes.iter().filter(|byte| **byte == 0).count();
        if is_marked || std::mem::take(&mut self.is_first) && zeros * 3 >= bytes.len() {
            return Ok(Some(Source::read(NAME, bytes.chain(input), &self.limits)?));
        }
        if bytes.len() > self.limits.source && !bytes.ends_with(b"\n") {
            input.skip_until(b'\n')?;
        }
        // A line that is no text still gets an answer, which is a syntax error.
        let lossy = |_: ReadError| Source::new(NAME, &String::from_utf8_lossy(&bytes));
        Ok(Some(Source::decode(NAME, &bytes).unwrap_or_else(lossy)))
    }
}

impl Iterator for Lines {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Result<String>> {
        while self.ready.as_slice().is_empty() {
            match self.read().transpose()? {
                Ok(source) => {
                    self.ready = Vec::from_iter(source.text().lines().map(String::from)).into_iter()
                }
                Err(failure) => return Some(Err(failure)),
            }
        }
        self.ready.next().map(Ok)
    }
}

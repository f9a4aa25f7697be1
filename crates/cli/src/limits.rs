//! The flags that set limits.

use std::time::Duration;

use plkit::Limits;
use plkit::diagnostics::Limit;

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitFlags {
    /// Stop after this many steps
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Stop after this time
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Evaluations that may wait for another [default: 8000000]
    #[arg(long, value_name = "N")]
    max_depth: Option<usize>,
    /// Memory for trees, values and environments [default: 1280]
    #[arg(long, value_name = "MIB")]
    max_memory: Option<usize>,
    /// Stack for deep recursion [default: 1536]
    #[arg(long, value_name = "MIB")]
    max_stack: Option<usize>,
    /// Bits in one integer [default: 8388608]
    #[arg(long, value_name = "N")]
    max_integer_bits: Option<u64>,
    /// Size of the source [default: 16]
    #[arg(long, value_name = "MIB")]
    max_source: Option<usize>,
    /// Levels of the syntax tree [default: 1048576]
    #[arg(long, value_name = "N")]
    max_nesting: Option<usize>,
    /// Size of the printed value [default: 256]
    #[arg(long, value_name = "MIB")]
    max_output: Option<usize>,
}

impl LimitFlags {
    pub(crate) fn limits(&self) -> Limits {
        let bytes = |mebibytes: usize| mebibytes.saturating_mul(1 << 20);
        let mut limits = Limits::default().fit_to_process().with_setting_names(flag_of);
        limits.steps = self.max_steps;
        limits.timeout = self.timeout;
        limits.depth = self.max_depth.unwrap_or(limits.depth);
        limits.memory = self.max_memory.map_or(limits.memory, bytes);
        limits.stack = self.max_stack.map_or(limits.stack, bytes);
        limits.integer_bits = self.max_integer_bits.unwrap_or(limits.integer_bits);
        limits.source = self.max_source.map_or(limits.source, bytes);
        limits.nesting = self.max_nesting.unwrap_or(limits.nesting);
        limits.output = self.max_output.map_or(limits.output, bytes);
        limits
    }
}

fn flag_of(limit: Limit) -> Option<&'static str> {
    match limit {
        Limit::Steps => Some("--max-steps"),
        Limit::Timeout => Some("--timeout"),
        Limit::Depth => Some("--max-depth"),
        Limit::Memory => Some("--max-memory"),
        Limit::Stack => Some("--max-stack"),
        Limit::IntegerBits => Some("--max-integer-bits"),
        Limit::Source => Some("--max-source"),
        Limit::Nesting => Some("--max-nesting"),
        Limit::Output => Some("--max-output"),
        _ => None,
    }
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 2 or 0.5")
}

//! The passes between lowering and code generation, in their order.

use super::anchors::Anchors;
use super::interval::Interval;
use super::ir::Graph;
use super::region::RegionSelector;
use super::registers::{CallReach, Registers};
use super::{Unit, dead_code, if_conversion, loops, lower, ranges, redundancy, straighten};

/// A graph, with what code generation needs to know of it.
pub(super) struct Analysed {
    pub graph: Graph,
    pub registers: Registers,
    /// The interval of each node's value.
    pub ranges: Vec<Interval>,
    /// As [`Graph::loop_tests`] gave them before any pass relied on them.
    pub loop_tests: Vec<bool>,
    pub anchors: Anchors,
}

/// `polls` is whether the run can be told to stop.
pub(super) fn analyse(selector: RegionSelector<'_>, unit: &Unit, polls: bool) -> Analysed {
    let reach = CallReach { module: selector.module, survey: selector.survey, unit };
    let mut graph = lower::lower(selector, unit, polls);
    let is_optimised = unit.tier.is_optimised();
    if is_optimised {
        reach.choose(&mut graph);
        loops::transform(&mut graph, selector.settings);
        straighten::straighten(&mut graph);
    }
    let registers = Registers::assign(&graph, reach);
    let mut ranges = ranges::analyse(&graph, &registers);
    let mut loop_tests = vec![false; graph.blocks.len()];
    let mut anchors = Anchors::default();
    if is_optimised {
        loop_tests = graph.loop_tests();
        let firsts = redundancy::eliminate(&mut graph, &ranges, &loop_tests);
        dead_code::eliminate(&mut graph);
        if_conversion::convert(&mut graph, &firsts, &loop_tests);
        anchors = Anchors::find(&graph);
        ranges.resize(graph.nodes.len(), Interval::ANY);
    }
    Analysed { graph, registers, ranges, loop_tests, anchors }
}

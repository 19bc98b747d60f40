//! The passes between lowering and code generation, in their order.

use super::anchors::Anchors;
use super::interval::Interval;
use super::ir::{Callee, Graph, Operation};
use super::region::RegionSelector;
use super::registers::{CallReach, Registers};
use super::survey::Survey;
use super::{
    Unit, check_fusion, dead_code, if_conversion, lazy_zeroing, loops, lower, ranges, redundancy, straighten,
};
use crate::pcode::HeapUse;

/// A graph, with what code generation needs to know of it.
pub(super) struct Analysed {
    pub graph: Graph,
    pub registers: Registers,
    /// The interval of each node's value.
    pub ranges: Vec<Interval>,
    /// As [`Graph::loop_tests`] gave them before any pass relied on them.
    pub loop_tests: Vec<bool>,
    pub anchors: Anchors,
    /// Whether no counted object changes its length while the function runs.
    pub lengths_are_fixed: bool,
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
        check_fusion::fuse(&mut graph, &firsts);
        dead_code::eliminate(&mut graph);
        if_conversion::convert(&mut graph, &firsts, &loop_tests);
        lazy_zeroing::defer(&mut graph, selector.settings);
        anchors = Anchors::find(&graph);
        ranges.resize(graph.nodes.len(), Interval::ANY);
    }
    let lengths_are_fixed = !graph.nodes.iter().any(|node| may_resize(selector.survey, &node.operation));
    Analysed { graph, registers, ranges, loop_tests, anchors, lengths_are_fixed }
}

fn may_resize(survey: &Survey, operation: &Operation) -> bool {
    match operation {
        Operation::Routine(call) => call.op.effects().heap == Some(HeapUse::Manages),
        Operation::Call(call) if let Callee::Procedure(callee) = call.callee => {
            survey.summary(callee).effects.manages_heap
        }
        Operation::Call(_) => true,
        _ => false,
    }
}

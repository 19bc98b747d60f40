//! If-conversion: turns a branch between two cheap assignments into conditional moves.
//!
//! Such a branch, as for a maximum or a parity, tends to follow the data, and a processor cannot predict it. The
//! profile is not asked: it has seen only the start of the run, and moves that were not needed cost little.

use super::ir::*;

/// The most operations of both arms together, and the most conditional moves.
const MOST_OPERATIONS: usize = 5;
const MOST_MOVES: usize = 2;

/// One way from a branch to where the ways meet, as work that is harmless on the other way too.
#[derive(Default)]
struct CheapArm {
    block: Option<BlockId>,
    nodes: Vec<Value>,
    operations: usize,
    sets: Vec<(CellId, Value)>,
    store: Option<(Place, Value)>,
}

/// `firsts` gives, for each node, the first one with the same value.
pub(super) fn convert(graph: &mut Graph, firsts: &[Value], loop_tests: &[bool]) {
    let mut predecessors = graph.predecessor_counts();
    // Inner branches come later, and are converted first, so that a chain of them can be.
    for id in (0..graph.blocks.len()).rev().filter(|&id| !loop_tests[id]) {
        let Terminator::Branch { condition, then, otherwise } = graph.blocks[id].terminator else { continue };
        let leads_to = |block: BlockId| match graph.blocks[block].terminator {
            Terminator::Jump(join) if predecessors[block] == 1 && id < block && block < join => Some(join),
            _ => None,
        };
        let (join, blocks) = match (leads_to(then), leads_to(otherwise)) {
            (Some(join), Some(other)) if join == other => (join, [Some(then), Some(otherwise)]),
            (Some(join), _) if join == otherwise => (join, [Some(then), None]),
            (_, Some(join)) if join == then => (join, [None, Some(otherwise)]),
            _ => continue,
        };
        let arms = blocks.map(|block| block.map_or(Some(CheapArm::default()), |block| arm(graph, block)));
        let [Some(yes), Some(no)] = arms else { continue };
        let mut cells: Vec<CellId> = yes.sets.iter().chain(&no.sets).map(|set| set.0).collect();
        cells.sort_unstable();
        cells.dedup();
        let target =
            |arm: &CheapArm| arm.store.map(|(place, _)| (place.pointer.renamed(firsts), place.offset));
        if target(&yes) == target(&no)
            && yes.operations + no.operations <= MOST_OPERATIONS
            && cells.len() + usize::from(yes.store.is_some()) <= MOST_MOVES
        {
            merge(graph, id, condition, [yes, no], &cells);
            graph.blocks[id].terminator = Terminator::Jump(join);
            predecessors[join] -= 1;
        }
    }
}

fn arm(graph: &Graph, block: BlockId) -> Option<CheapArm> {
    let mut arm = CheapArm { block: Some(block), ..CheapArm::default() };
    let is_int_register =
        |cell: CellId| graph.cells[cell].in_register && graph.cells[cell].class == Some(Class::Int);
    let is_set = |arm: &CheapArm, cell: CellId| arm.sets.iter().any(|set| set.0 == cell);
    for &value in &graph.blocks[block].nodes {
        match *graph.operation(value) {
            Operation::Set(cell, stored) if is_int_register(cell) && !is_set(&arm, cell) => {
                arm.sets.push((cell, stored))
            }
            Operation::Store(place, stored) if arm.store.is_none() => arm.store = Some((place, stored)),
            Operation::Get(cell) if is_int_register(cell) && !is_set(&arm, cell) => arm.nodes.push(value),
            Operation::Int(_) | Operation::Same(_) => arm.nodes.push(value),
            ref operation if is_cheap_and_safe(graph, operation) => {
                arm.nodes.push(value);
                arm.operations += 1;
            }
            _ => return None,
        }
    }
    Some(arm)
}

fn is_cheap_and_safe(graph: &Graph, operation: &Operation) -> bool {
    match *operation {
        Operation::Binary(BinaryOp::Divide(_), _, divisor) => graph.power_of_two(divisor).is_some(),
        Operation::Binary(BinaryOp::AddInt | BinaryOp::SubInt | BinaryOp::MulInt, ..)
        | Operation::Binary(BinaryOp::CompareInt(_), ..)
        | Operation::Binary(BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor | BinaryOp::IsBelow, ..)
        | Operation::Binary(BinaryOp::ShiftLeft | BinaryOp::ShiftRight, ..)
        | Operation::Select(..)
        | Operation::Unary(UnaryOp::NegInt | UnaryOp::Not | UnaryOp::AbsInt | UnaryOp::SignExtend(_), _) => {
            true
        }
        _ => false,
    }
}

/// Moves the work of both arms into block `id`, and then makes the assignments.
fn merge(graph: &mut Graph, id: BlockId, condition: Value, arms: [CheapArm; 2], cells: &[CellId]) {
    for arm in &arms {
        graph.blocks[id].nodes.extend(&arm.nodes);
        if let Some(block) = arm.block {
            graph.blocks[block] = Block::default();
        }
    }
    let mut add = |operation: Operation| graph.add(id, operation, Site::default());
    let choose = |&cell: &CellId| {
        let unchanged = add(Operation::Get(cell));
        let [yes, no] = arms
            .each_ref()
            .map(|arm| arm.sets.iter().find(|set| set.0 == cell).map_or(unchanged, |set| set.1));
        (cell, add(Operation::Select(condition, yes, no)))
    };
    for (cell, value) in cells.iter().map(choose).collect::<Vec<_>>() {
        add(Operation::Set(cell, value));
    }
    if let [Some((place, yes)), Some((_, no))] = arms.map(|arm| arm.store) {
        let value = add(Operation::Select(condition, yes, no));
        add(Operation::Store(place, value));
    }
}

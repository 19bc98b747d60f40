//! Programs end however much slips, and short ones hold what the themes are for.

use std::collections::HashMap;
use std::ptr;

use super::Builder;
use super::constructs::Construct;
use crate::Language;
use crate::generate::evaluate::{BranchCounts, evaluate};
use crate::generate::model::{Arm, BinaryOp, Expr, ProgramPart, Statement, Subprogram};
use crate::generate::{Ending, Recipe, scaled};

pub(in crate::generate) fn parts(recipe: &Recipe) -> Vec<ProgramPart> {
    parts_of(Builder::new(recipe), recipe.statements)
}

fn parts_of(builder: Builder, size: u64) -> Vec<ProgramPart> {
    let mut parts = Vec::new();
    let mut keep = |part| {
        parts.push(part);
        Ok(())
    };
    builder.program(size, &mut keep).unwrap();
    parts
}

/// Programs of little but one construct, in which every other precaution slips. The evaluator panics on a loop
/// that does not end.
fn most_steps_with_many_slips(construct: Construct, count: u64) -> u64 {
    let steps = |seed| {
        let language = if seed % 4 == 0 { Language::MiniPascal } else { Language::Guarded };
        let mut builder = Builder::new(&Recipe::new(language, seed, 0, Ending::Chance).unwrap());
        builder.slip_odds = 2;
        builder.themes = vec![construct];
        builder.constructs = vec![construct, construct, Construct::Update];
        let parts = parts_of(builder, 24);
        visit_program(&parts, &mut assert_that_no_arm_can_be_stepped_past);
        let evaluation = evaluate(language, &parts, "");
        assert!(evaluation.failure.is_none_or(|failure| failure.words != "stack overflow"), "seed {seed}");
        evaluation.steps
    };
    (0..scaled(count)).map(steps).max().unwrap()
}

/// If one arm of a loop waits for `counter != stop`, another could carry the counter past the stop. Few runs
/// would show that, so the shape itself is refused.
fn assert_that_no_arm_can_be_stepped_past(statement: &Statement) {
    if let Statement::Do(cases) = statement
        && cases.len() > 1
    {
        for case in cases {
            let mut test = &case.condition;
            while let Expr::Binary(BinaryOp::And, first, _) = test {
                test = first;
            }
            assert!(
                !matches!(test, Expr::Binary(BinaryOp::NotEqual, ..)),
                "a loop of several arms tests with `!=`"
            );
        }
    }
}

#[test]
fn loops_end_however_much_slips() {
    assert!(most_steps_with_many_slips(Construct::Loop, 500) < 20_000);
    for construct in [Construct::Traversal, Construct::Dispatch, Construct::GuardedInvariant, Construct::Call]
    {
        assert!(most_steps_with_many_slips(construct, 100) < 20_000);
    }
}

/// Calls `visit` on every statement, also those inside others.
fn visit_all(statements: &[Statement], visit: &mut impl FnMut(&Statement)) {
    for statement in statements {
        visit(statement);
        match statement {
            Statement::Block(body) => visit_all(body, visit),
            Statement::If(cases) | Statement::Do(cases) => {
                cases.iter().for_each(|case| visit_all(&case.body, visit))
            }
            _ => {}
        }
    }
}

fn visit_subprogram(subprogram: &Subprogram, visit: &mut impl FnMut(&Statement)) {
    visit_all(&subprogram.body, visit);
    subprogram.subprograms.iter().for_each(|nested| visit_subprogram(nested, visit));
}

fn visit_program(parts: &[ProgramPart], visit: &mut impl FnMut(&Statement)) {
    for part in parts {
        match part {
            ProgramPart::Subprogram(subprogram) => visit_subprogram(subprogram, visit),
            ProgramPart::Statement(statement) => visit_all(std::slice::from_ref(statement), visit),
            ProgramPart::Globals { .. } | ProgramPart::End => {}
        }
    }
}

/// What the evaluator saw a program do, among the things that an optimiser could get wrong.
fn sights(recipe: &Recipe) -> Vec<&'static str> {
    let parts = parts(recipe);
    let mut branches = evaluate(recipe.language, &parts, &recipe.input()).branches;
    let turns_hot = |counts: &BranchCounts| counts.skipped_at_first >= 8 && counts.taken >= 8;
    let mut sights = Vec::new();
    let mut look = |statement: &Statement| {
        let (Statement::If(cases) | Statement::Do(cases)) = statement else { return };
        let is_loop = matches!(statement, Statement::Do(_));
        let mut keys_taken = 0;
        for Arm { condition, body } in cases {
            let counts = branches.remove(&ptr::from_ref(condition)).unwrap_or_default();
            if turns_hot(&counts) {
                sights.push(
                    ["cold arm", "cold arm in a call", "cold arm in a deep call"]
                        [counts.calls.min(2) as usize],
                );
            }
            if counts.taken == 0 {
                continue;
            }
            match condition {
                Expr::Binary(BinaryOp::Equal, ..) => keys_taken += 1,
                Expr::Binary(_, left, right) if is_loop => {
                    if let (Expr::Designator(_), Expr::Designator(_)) = (&**left, &**right) {
                        sights.push("variable bound");
                    }
                }
                _ => {}
            }
            if let [.., Statement::Assign(stale, _), Statement::Delete(_), _] = &body[..]
                && stale.variable.stem == "stale"
            {
                sights.push("stale pointer");
            }
        }
        if keys_taken >= 4 {
            sights.push(if is_loop { "chain in do" } else { "chain in if" });
        }
    };
    visit_program(&parts, &mut look);
    // The arms have been taken out, which leaves the operands.
    if branches.values().any(turns_hot) {
        sights.push("cold operand");
    }
    sights.sort_unstable();
    sights.dedup();
    sights
}

#[test]
fn the_programs_of_a_comparison_often_do_what_is_hard_to_optimise() {
    const PROGRAMS: u64 = 400;
    let mut counts = HashMap::new();
    for sight in (0..PROGRAMS).flat_map(|seed| sights(&Recipe::sample(seed))) {
        *counts.entry(sight).or_insert(0) += 1;
    }
    for (sight, percent) in [
        ("cold arm", 8),
        ("cold arm in a call", 4),
        ("cold arm in a deep call", 2),
        ("cold operand", 5),
        ("chain in if", 8),
        ("chain in do", 2),
        ("variable bound", 20),
        ("stale pointer", 5),
    ] {
        assert!(
            counts.get(sight).unwrap_or(&0) * 100 >= percent * PROGRAMS,
            "too few of `{sight}`: {counts:?}"
        );
    }
}
